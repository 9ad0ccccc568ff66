/** SQL, for a trigger, that outdates the kept lists of `post`. */
export const revise = (post: string): string => `
  INSERT INTO list_revisions VALUES (${post}, random())
  ON CONFLICT (post_id) DO UPDATE SET revision = excluded.revision;`;

export default [
  // A post's row changes with its comments, and the row of '' with anybody's name or picture. So a
  // process can tell that a list it has kept is still right, whoever else writes.
  "CREATE TABLE list_revisions (post_id TEXT PRIMARY KEY, revision INTEGER NOT NULL) WITHOUT ROWID",
  `CREATE TRIGGER comment_revised AFTER UPDATE ON comments BEGIN ${revise("NEW.post_id")} END`,
  `CREATE TRIGGER comment_left AFTER UPDATE OF post_id ON comments BEGIN ${
    revise("OLD.post_id")
  } END`,
  `CREATE TRIGGER comment_erased AFTER DELETE ON comments BEGIN ${revise("OLD.post_id")} END`,
  `CREATE TRIGGER writer_revised AFTER UPDATE OF username, nickname, avatar, role, deleted_at ON users
   BEGIN ${revise("''")} END`,
];
