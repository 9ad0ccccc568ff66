const NEW_UID = "lower(hex(randomblob(16)))";

/** Tokens that were signed out, until they expire. A restore adds it to an older backup too. */
export const ENDED_TOKENS_TABLE = `CREATE TABLE IF NOT EXISTS ended_tokens (
  digest TEXT PRIMARY KEY, expires_at TEXT NOT NULL) WITHOUT ROWID`;

export default [
  "ALTER TABLE users ADD COLUMN uid TEXT NOT NULL DEFAULT ''",
  `UPDATE users SET uid = ${NEW_UID}`,
  `CREATE TRIGGER user_added AFTER INSERT ON users WHEN NEW.uid = '' BEGIN
    UPDATE users SET uid = ${NEW_UID} WHERE id = NEW.id;
  END`,

  ENDED_TOKENS_TABLE,
  "CREATE INDEX ended_tokens_expiry ON ended_tokens (expires_at)",

  // Who an account is at a sign-in provider. `label` is its name there, for its owner to know it by.
  `CREATE TABLE identities (
    id INTEGER PRIMARY KEY,
    created_at TEXT NOT NULL,
    user_id INTEGER NOT NULL REFERENCES users (id),
    issuer TEXT NOT NULL,
    subject TEXT NOT NULL,
    label TEXT NOT NULL DEFAULT '',
    UNIQUE (issuer, subject)
  )`,
  "CREATE INDEX identities_user ON identities (user_id)",
  `CREATE TRIGGER user_deleted AFTER UPDATE OF deleted_at ON users
   WHEN NEW.deleted_at IS NOT NULL BEGIN
    DELETE FROM identities WHERE user_id = NEW.id;
  END`,
];
