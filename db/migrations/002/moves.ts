export default [
  // What `move-post` took from an id, so that importing the same file again does not bring it back.
  `CREATE TABLE moved_posts (
    post_id TEXT PRIMARY KEY,
    moved_to TEXT NOT NULL,
    view_count INTEGER NOT NULL
  ) WITHOUT ROWID`,
];
