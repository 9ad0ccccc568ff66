import { fill, uiLang } from "../../common/lang.ts";
import { mailStrings } from "../../common/strings/mail.ts";
import { findAccount } from "../auth/users.ts";
import { findComment, toComment } from "../comments/rows.ts";
import { commentUrl, postTitle } from "../site.ts";
import { REPLY_RECIPIENT } from "./events.ts";
import { signLink } from "./links.ts";
import type { OutboxMessage, Sender } from "./outbox.ts";

const RESET_LIFE_MS = 3600 * 1000;

/** A mail in plain text, where nothing that a reader wrote can be markup. */
export interface Letter {
  subject: string;
  paragraphs: string[];
  /** Where a mail program posts to unsubscribe in one click. */
  unsubscribeUrl?: string;
}

async function resetLetter(sender: Sender, userId: number): Promise<Letter | undefined> {
  const account = await findAccount(sender.db, userId);
  if (!account) return undefined;
  const site = sender.site();
  const t = mailStrings[uiLang(site.lang)];
  const expiresAt = Date.now() + RESET_LIFE_MS;
  const token = signLink(sender.keys.links, "reset", [userId, account.token_version, expiresAt]);
  return {
    subject: t.resetSubject,
    paragraphs: [
      fill(t.resetBody, { name: account.username }),
      `${site.url}_/reset?token=${token}`,
      t.resetIgnore,
    ],
  };
}

async function commentLetter(sender: Sender, message: OutboxMessage): Promise<Letter | undefined> {
  const { db, keys } = sender;
  const comment = await findComment(db, message.subject_id);
  if (!comment || comment.state === "deleted" || comment.state === "spam") return undefined;
  const site = sender.site();
  const t = mailStrings[uiLang(site.lang)];
  const { nickname, username } = toComment(comment).user!;
  const names = { name: nickname || username || t.someone, post: postTitle(site, comment.post_id) };
  const quote = [fill(t.wrote, names), comment.content.replace(/^/gm, "> ")];
  const read = fill(t.read, { url: commentUrl(site, comment) });

  if (message.event !== "comment.reply") {
    const moderate = fill(t.moderate, { url: `${site.url}admin/` });
    return comment.state === "pending"
      ? { subject: fill(t.heldSubject, names), paragraphs: [...quote, moderate] }
      : { subject: fill(t.newSubject, names), paragraphs: [...quote, read, moderate] };
  }
  const stillWanted = await db.get(
    `SELECT 1 FROM comments c WHERE id = ? AND EXISTS (${REPLY_RECIPIENT})`,
    [comment.id],
  );
  if (!stillWanted) return undefined;
  const query = `unsubscribe?token=${signLink(keys.links, "unsubscribe", [comment.parent_id!])}`;
  return {
    subject: fill(t.replySubject, names),
    paragraphs: [...quote, read, fill(t.unsubscribe, { url: `${site.url}_/${query}` })],
    unsubscribeUrl: `${site.url}api/notifications/${query}`,
  };
}

/** Words a message from today's facts. Gives nothing if it no longer needs sending. */
export function writeLetter(sender: Sender, message: OutboxMessage): Promise<Letter | undefined> {
  return message.event === "password.reset"
    ? resetLetter(sender, message.subject_id)
    : commentLetter(sender, message);
}
