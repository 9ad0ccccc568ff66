import { createHmac } from "node:crypto";
import { findComment, toComment } from "../comments/rows.ts";
import { messageOf } from "../../common/errors.ts";
import { commentUrl, postTitle } from "../site.ts";
import type { OutboxMessage, Sender } from "./outbox.ts";

const TIMEOUT_MS = 10_000;

/** Posts a comment's event to `WEBHOOK_URL`, signed. */
export async function deliver(sender: Sender, message: OutboxMessage): Promise<void> {
  const comment = await findComment(sender.db, message.subject_id);
  if (!comment || comment.state === "deleted") return;
  const site = sender.site();
  const body = JSON.stringify({
    id: message.id,
    event: message.event,
    created_at: message.created_at,
    url: commentUrl(site, comment),
    post_title: postTitle(site, comment.post_id),
    comment: toComment(comment),
  });
  const signature = createHmac("sha256", sender.keys.webhook).update(body).digest("hex");
  const response = await fetch(sender.options.webhook!.url, {
    method: "POST",
    headers: { "Content-Type": "application/json", "X-NovaBlog-Signature": `sha256=${signature}` },
    body,
    redirect: "manual",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error: Error) => {
    // The address often holds a secret, and the error goes to the log.
    throw new Error(messageOf(error.cause ?? error).replace(/https?:\/\/[^\s)]+/g, "WEBHOOK_URL"));
  });
  await response.body?.cancel();
  if (!response.ok) throw new Error(`The webhook answered ${response.status}.`);
}
