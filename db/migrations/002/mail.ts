import type { Client, InStatement } from "@libsql/client";
import { domainToASCII } from "node:url";

/** `mailboxKey` as of this version, for the addresses that schema 1 folded as it did names. */
async function rekeyAddresses(client: Client): Promise<InStatement[]> {
  const { rows } = await client.execute("SELECT id, email FROM users WHERE email GLOB '*[^!-~]*'");
  const lower = (text: string): string => text.replace(/[^\u212A]+/g, (run) => run.toLowerCase());
  return rows.map(({ id, email }) => {
    const key = lower(String(email).trim()).replace(/(?<=@)[^@]*$/, (d) => domainToASCII(d) || d);
    return { sql: "UPDATE users SET email_key = ? WHERE id = ?", args: [key, id] };
  });
}

/** Which text of the comment `id` an event is about. A reply is announced once, however edited. */
const revision = (event: string, id: string, time: string): string => `
  coalesce((SELECT edited_at FROM comments
            WHERE id = ${id} AND ${event} = 'comment.approved' AND edited_at <= ${time}), '')`;

const SENT_ONCE = "('comment.reply', 'comment.approved')";

const NEW_REVISION = revision("NEW.event", "NEW.subject_id", "'9999'");

export default [
  rekeyAddresses,
  // An address is 'presumed' when it got reply mail before addresses were confirmed by link.
  `ALTER TABLE users ADD COLUMN email_status TEXT NOT NULL DEFAULT 'unconfirmed'
   CHECK (email_status IN ('unconfirmed', 'presumed', 'confirmed'))`,
  "ALTER TABLE users ADD COLUMN pending_email TEXT NOT NULL DEFAULT ''",
  "UPDATE users SET email_status = 'presumed' WHERE notify_replies AND email <> ''",

  // A guest ticks guest_notify_asked. Only the mailbox's owner sets guest_notify, by link.
  "ALTER TABLE comments ADD COLUMN guest_notify_asked INTEGER NOT NULL DEFAULT 0",
  "DROP INDEX comments_subscribed",
  `CREATE INDEX comments_subscribed ON comments (lower(guest_email), guest_key)
   WHERE guest_notify OR guest_notify_asked`,

  // `inbox` is a digest, so that neither table lists addresses.
  "CREATE TABLE unsubscribed (inbox TEXT PRIMARY KEY) WITHOUT ROWID",
  `CREATE TABLE mail_counts (
    inbox TEXT NOT NULL,
    kind TEXT NOT NULL,
    used INTEGER NOT NULL,
    ends_at TEXT NOT NULL,
    PRIMARY KEY (inbox, kind)
  ) WITHOUT ROWID`,
  "CREATE INDEX mail_counts_ends ON mail_counts (ends_at)",

  // Links of schema 1 name a row by its id alone, so they hold only for rows that are here now.
  "CREATE TABLE linked_by_id (name TEXT PRIMARY KEY, last_id INTEGER NOT NULL) WITHOUT ROWID",
  `INSERT INTO linked_by_id
   SELECT name, seq FROM sqlite_sequence WHERE name IN ('users', 'comments')`,

  // `outbox` is now only a queue, and `announced` remembers what must not be queued twice.
  `CREATE TABLE announced (
    comment_id INTEGER NOT NULL,
    event TEXT NOT NULL,
    revision TEXT NOT NULL,
    PRIMARY KEY (comment_id, event, revision)
  ) WITHOUT ROWID`,
  `INSERT OR IGNORE INTO announced
   SELECT subject_id, event, ${revision("outbox.event", "outbox.subject_id", "outbox.created_at")}
   FROM outbox WHERE event IN ${SENT_ONCE}`,
  "DELETE FROM outbox WHERE state = 'sent'",
  "DROP INDEX outbox_once",
  "DROP INDEX outbox_recipient",
  "CREATE INDEX outbox_recipient ON outbox (recipient, event)",
  "CREATE INDEX outbox_subject ON outbox (subject_id)",
  `CREATE TRIGGER announce_once BEFORE INSERT ON outbox WHEN NEW.event IN ${SENT_ONCE} BEGIN
    SELECT RAISE(IGNORE) FROM announced
    WHERE comment_id = NEW.subject_id AND event = NEW.event AND revision = ${NEW_REVISION};
    INSERT INTO announced VALUES (NEW.subject_id, NEW.event, ${NEW_REVISION});
  END`,

  `CREATE TABLE digest_comments (
    outbox_id INTEGER NOT NULL,
    comment_id INTEGER NOT NULL,
    PRIMARY KEY (outbox_id, comment_id)
  ) WITHOUT ROWID`,
  `CREATE TRIGGER digest_removed AFTER DELETE ON outbox WHEN OLD.event = 'comment.digest' BEGIN
    DELETE FROM digest_comments WHERE outbox_id = OLD.id;
  END`,

  `CREATE TRIGGER comment_mail_purged AFTER DELETE ON comments BEGIN
    DELETE FROM announced WHERE comment_id = OLD.id;
    DELETE FROM outbox
    WHERE subject_id = OLD.id AND event NOT IN ('password.reset', 'address.confirm');
  END`,
];
