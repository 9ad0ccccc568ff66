import * as z from "zod";
import { LIMITS, type Session, type User } from "../../common/api-types.ts";
import { askForReplies, eraseMail } from "../addresses/statements.ts";
import { avatar, newPassword, nickname, typedPassword } from "../auth/fields.ts";
import { nameKey } from "../auth/names.ts";
import { clearSession, requireAccount, startSession } from "../auth/session.ts";
import { type Account, findAccount, LEAVES_AN_ADMIN, setPassword, toUser } from "../auth/users.ts";
import { now } from "../../db/database.ts";
import { ApiError } from "../errors.ts";
import { flag, paragraphs, parse } from "../http/input.ts";
import type { AppContext } from "../services.ts";
import { withShownAvatar } from "./avatars.ts";
import { confirmOwner, confirmPassword } from "./confirm.ts";
import { screenProfile } from "./screening.ts";

/** Changes the fields that are given. */
export async function updateProfile(c: AppContext, input: unknown): Promise<User> {
  const { db, options, outbox } = c.env.services;
  const account = await requireAccount(c);
  const { id } = account;
  const { nickname, avatar, bio, notify_replies } = parse(profile, input);
  await screenProfile(c.env.services, account, { nickname, avatar, bio });
  if (notify_replies) {
    await db.batch(askForReplies(options, id));
    outbox.wake();
  }
  const updated = await db.run<Account>(
    `UPDATE users SET nickname = coalesce(:nickname, nickname),
       nickname_key = coalesce(:nickname_key, nickname_key), avatar = coalesce(:avatar, avatar),
       bio = coalesce(:bio, bio), notify_replies = coalesce(:notify, notify_replies),
       updated_at = :now
     WHERE id = :id AND deleted_at IS NULL RETURNING *`,
    {
      id,
      nickname: nickname ?? null,
      nickname_key: nickname == null ? null : nameKey(nickname),
      avatar: avatar ?? null,
      bio: bio ?? null,
      notify: notify_replies === undefined ? null : Number(notify_replies),
      now: now(),
    },
  );
  return toUser(withShownAvatar(c.env.services, stillSignedIn(updated)));
}

const profile = z.object({
  nickname: nickname.nullish(),
  avatar: avatar.nullish(),
  bio: paragraphs(0, LIMITS.bio).nullish(),
  notify_replies: flag,
});

/** Sets or changes the password, which ends every sign-in but this one. */
export async function changePassword(c: AppContext, input: unknown): Promise<Session> {
  const account = await requireAccount(c);
  const { current_password, new_password } = parse(passwordChange, input);
  await confirmPassword(c, account, current_password, "current_password");
  const changed = await setPassword(c.env.services.db, account, new_password);
  return startSession(c, stillSignedIn(changed));
}

const passwordChange = z.object({
  current_password: typedPassword.optional(),
  new_password: newPassword,
});

/** Everything that is stored about the account, as a download. */
export async function downloadData(c: AppContext): Promise<Response> {
  const { db, limiter } = c.env.services;
  const account = await requireAccount(c);
  limiter.spend("exportsByAccount", account.id);
  const comments = await db.all(
    `SELECT id, post_id, parent_id, content, status, created_at, updated_at, deleted_at
     FROM comments WHERE user_id = ? ORDER BY id`,
    [account.id],
  );
  const likes = await db.all("SELECT post_id, created_at FROM likes WHERE user_id = ?", [
    account.id,
  ]);
  const identities = await db.all(
    "SELECT issuer, subject, label, created_at FROM identities WHERE user_id = ?",
    [account.id],
  );
  c.header("Content-Disposition", 'attachment; filename="novablog-my-data.json"');
  return c.json({
    user: toUser(stillSignedIn(await findAccount(db, account.id))),
    comments,
    likes,
    identities,
  });
}

/** Erases the person. What they published stays, nameless, so that threads still read. */
export async function deleteAccount(c: AppContext, input: unknown): Promise<void> {
  const account = await requireAccount(c);
  await confirmOwner(c, account, input);
  const { id } = account;
  const erased = "EXISTS (SELECT 1 FROM users WHERE id = :id AND deleted_at IS NOT NULL)";
  const [deleted] = await c.env.services.db.batch([
    {
      sql: `UPDATE users SET deleted_at = :now, updated_at = :now, role = 'user', username = '',
              email = '', password = '', nickname = '', avatar = '', bio = '', notify_replies = 0,
              username_key = '', email_key = '', nickname_key = ''
            WHERE id = :id AND ${LEAVES_AN_ADMIN} RETURNING id`,
      args: { id, now: now() },
    },
    {
      sql: `UPDATE comments SET content = '', content_html = '',
              deleted_at = coalesce(deleted_at, :now)
            WHERE user_id = :id AND state <> 'approved' AND ${erased}`,
      args: { id, now: now() },
    },
    { sql: `DELETE FROM likes WHERE user_id = :id AND ${erased}`, args: { id } },
    ...eraseMail(account),
  ]);
  if (!deleted) throw new ApiError("last_admin", "Make someone else an admin first.");
  clearSession(c);
}

/** An update finds no row when another request has just ended this sign-in. */
function stillSignedIn(account: Account | undefined): Account {
  if (!account) throw new ApiError("sign_in_required", "You are no longer signed in.");
  return account;
}
