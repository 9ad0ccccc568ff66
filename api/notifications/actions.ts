import { ApiError } from "../errors.ts";
import type { AppContext } from "../services.ts";
import { readLink } from "./links.ts";

/** Stops all reply mail to whoever was sent `token`. It needs no sign-in. */
export async function unsubscribe(c: AppContext, token: unknown): Promise<void> {
  const { db, keys } = c.env.services;
  const args = readLink(keys.links, "unsubscribe", String(token));
  if (!args) throw new ApiError("invalid_link", "This unsubscribe link is not valid.");
  await db.batch([{
    sql:
      "UPDATE users SET notify_replies = 0 WHERE id = (SELECT user_id FROM comments WHERE id = ?)",
    args,
  }, {
    sql: `UPDATE comments SET guest_notify = 0
          WHERE guest_notify = 1 AND guest_email = (SELECT guest_email FROM comments WHERE id = ?)`,
    args,
  }]);
}
