import { log } from "../../common/log.ts";
import { type Database, now } from "../../db/database.ts";
import { countMail, type MailKind } from "../addresses/caps.ts";
import { PLACEHOLDER_EMAIL } from "../auth/first-admin.ts";
import { confirmAccountLetter, confirmGuestLetter, resetLetter } from "./address-letters.ts";
import { digestLetter, newsLetter, replyLetter } from "./comment-letters.ts";
import type { Letter } from "./letter.ts";
import type { OutboxEvent, OutboxMessage, Sender } from "./message.ts";
import { send } from "./smtp.ts";
import { resetCapOf } from "../addresses/reset-cap.ts";

type Write = (sender: Sender, message: OutboxMessage) => Promise<Letter | undefined>;

/** How each event is worded, and which cap it counts against. */
const LETTERS: Record<OutboxEvent, [Write, MailKind]> = {
  "comment.created": [newsLetter, "news"],
  "comment.approved": [newsLetter, "news"],
  "comment.held": [newsLetter, "news"],
  "comment.digest": [digestLetter, "news"],
  "comment.reply": [replyLetter, "reply"],
  "guest.confirm": [confirmGuestLetter, "confirm"],
  "address.confirm": [confirmAccountLetter, "confirm"],
  "password.reset": [resetLetter, "reset"],
};

/** Words a message and sends it, unless it is no longer wanted or its recipient has had enough. */
export async function deliver(sender: Sender, message: OutboxMessage): Promise<void> {
  const { id, event, recipient, attempts } = message;
  const [write, kind] = LETTERS[event];
  const letter = await write(sender, message);
  if (!letter) return;
  // A digest uses up the window that it opens, so a burst that goes on makes only further digests.
  const isDigest = event === "comment.digest";
  const cap = kind === "reset" ? await resetCapOf(sender.db, message.subject_id, recipient) : kind;
  const cappedUntil = attempts === 1 && await countMail(sender.db, cap, recipient, isDigest);
  if (!cappedUntil || isDigest) {
    const toSender = kind === "news" && recipient === PLACEHOLDER_EMAIL;
    await send(sender, letter, toSender ? undefined : recipient);
  } else if (kind === "news") await addToDigest(sender.db, message, cappedUntil);
  else log("warn", "Dropped a mail: its recipient has had too many", { id, event });
}

/** A digest takes comments until it is first tried. */
const OPEN_DIGEST = `
  FROM outbox WHERE recipient = :recipient AND event = 'comment.digest' AND attempts = 0`;

async function addToDigest(db: Database, message: OutboxMessage, dueAt: string): Promise<void> {
  const { recipient, subject_id } = message;
  await db.batch([{
    sql: `INSERT INTO outbox (channel, event, subject_id, recipient, created_at, due_at)
          SELECT 'mail', 'comment.digest', 0, :recipient, :now, :due
          WHERE NOT EXISTS (SELECT 1 ${OPEN_DIGEST})`,
    args: { recipient, now: now(), due: dueAt },
  }, {
    sql: `INSERT OR IGNORE INTO digest_comments SELECT id, :comment ${OPEN_DIGEST} LIMIT 1`,
    args: { recipient, comment: subject_id },
  }]);
}
