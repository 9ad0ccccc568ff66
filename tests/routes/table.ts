import { hashPassword } from "../../api/auth/passwords.ts";
import type { Account } from "../../api/auth/users.ts";
import { signLink } from "../../api/notifications/links.ts";
import { PASSWORD, startApi } from "../support/api.ts";

export const ROLES = ["visitor", "user", "another user", "banned user", "admin"] as const;

/** A redirect to the sign-in page. */
const SIGN_IN = "sign in";

type Expected = (number | typeof SIGN_IN)[];

const everyone = (status: number): Expected => Array(5).fill(status);
const members = (status: number): Expected => [401, status, status, 403, status];
const memberPage = (status: number): Expected => [SIGN_IN, status, status, 403, status];
const ADMINS: Expected = [401, 403, 403, 403, 200];
const adminPage = (status: number): Expected => [SIGN_IN, 403, 403, 403, status];

const post = { post_id: "post" };
const newcomer = { username: "new{user}", email: "new{user}@example.com", password: PASSWORD };
const credentials = { username: "{name}", password: PASSWORD };
const passwords = { current_password: PASSWORD, new_password: "a new one" };

/**
 * Every route: what it answers to each role, and the body that it is tried with. `:id` and
 * {comment} are a comment of the role "user", and {user} is that user.
 */
export const ROUTES: [route: string, expected: Expected, body?: object][] = [
  ["GET /health", everyone(200)],
  ["GET /api/health", everyone(200)],
  ["GET /api/site", everyone(200)],
  ["POST /api/auth/register", everyone(201), newcomer],
  ["POST /api/auth/login", [401, 200, 200, 403, 200], credentials],
  ["POST /api/auth/logout", everyone(200)],
  ["GET /api/auth/me", members(200)],
  ["GET /api/auth/profile", members(200)],
  ["PUT /api/auth/profile", members(200), { bio: "Hi" }],
  ["POST /api/auth/password", members(200), passwords],
  ["POST /api/auth/forgot", everyone(200), { email: "nobody@example.com" }],
  ["POST /api/auth/reset", everyone(400), {
    token: "{user}-0-9999999999999-0",
    password: PASSWORD,
  }],
  ["GET /api/auth/export", members(200)],
  ["DELETE /api/auth/account", members(200), { password: PASSWORD }],
  ["GET /api/comments?post_id=post", everyone(200)],
  ["POST /api/comments", members(201), { ...post, content: "Hi" }],
  ["POST /api/comments/preview", everyone(200), { content: "Hi" }],
  ["GET /api/comments/:id/replies", everyone(200)],
  ["GET /api/comments/:id/location", everyone(200)],
  ["PUT /api/comments/:id", [401, 200, 403, 403, 403], { content: "Edited" }],
  ["DELETE /api/comments/:id", [401, 200, 403, 403, 200]],
  ["GET /api/likes?post_id=post", everyone(200)],
  ["GET /api/likes/status?post_id=post", everyone(200)],
  ["POST /api/likes", [200, 200, 200, 403, 200], post],
  ["POST /api/likes/toggle", [200, 200, 200, 403, 200], post],
  ["GET /api/counts?post_id=post", everyone(200)],
  ["POST /api/views", everyone(200), post],
  ["GET /api/notifications/unsubscribe?token={unsubscribe}", everyone(302)],
  ["POST /api/notifications/unsubscribe?token={unsubscribe}", everyone(200)],

  ["GET /api/admin/summary", ADMINS],
  ["GET /api/admin/comments?q=hi", ADMINS],
  ["POST /api/admin/comments", ADMINS, { action: "approve", ids: [1] }],
  ["POST /api/admin/comments/undo", [401, 403, 403, 403, 400], { undo: "forged" }],
  ["GET /api/admin/users?q=a", ADMINS],
  ["PUT /api/admin/users/:id", ADMINS, { role: "admin" }],
  ["GET /api/admin/posts", ADMINS],
  ["GET /api/admin/days", ADMINS],
  ["GET /api/admin/spam-words", ADMINS],
  ["POST /api/admin/spam-words", ADMINS, { words: ["casino"] }],
  ["DELETE /api/admin/spam-words?word=casino", ADMINS],
  ["GET /api/admin/notifications", ADMINS],
  ["POST /api/admin/notifications/retry", ADMINS],
  ["POST /api/admin/notifications/discard", ADMINS],

  ["GET /_/comments?post_id=post", everyone(200)],
  ["POST /_/comments?post_id=post", [401, 303, 303, 403, 303], { content: "Hi" }],
  ["POST /_/comments?post_id=post&task=edit&comment={comment}", [401, 303, 403, 403, 403], {
    content: "Hi",
  }],
  ["POST /_/comments?post_id=post&task=delete&comment={comment}", [401, 303, 403, 403, 303]],
  ["POST /_/like", [303, 303, 303, 403, 303], post],
  ["GET /_/login", [200, 303, 303, 200, 303]],
  ["POST /_/login", [401, 303, 303, 403, 303], credentials],
  ["GET /_/register", [200, 303, 303, 200, 303]],
  ["POST /_/register", everyone(303), newcomer],
  ["GET /_/forgot", everyone(200)],
  ["POST /_/forgot", everyone(303), { email: "nobody@example.com" }],
  ["POST /_/logout", everyone(303)],
  ["GET /_/account", memberPage(200)],
  ["POST /_/account", memberPage(303), { nickname: "Hi" }],
  ["GET /_/reset", everyone(200)],
  ["POST /_/reset?token=forged", everyone(400), { password: PASSWORD }],
  ["GET /_/unsubscribe", everyone(200)],
  ["POST /_/unsubscribe?token={unsubscribe}", everyone(303)],

  ["GET /admin", everyone(301)],
  ["GET /admin/", adminPage(200)],
  ["POST /admin/", adminPage(303), { action: "spam", id: "{comment}" }],
  ["GET /admin/users", adminPage(200)],
  ["POST /admin/users", adminPage(303), { action: "ban", user: "{user}" }],
  ["GET /admin/posts", adminPage(200)],
  ["GET /admin/spam-words", adminPage(200)],
  ["POST /admin/spam-words", adminPage(303), { words: "casino" }],
  ["GET /admin/notifications", adminPage(200)],
  ["POST /admin/notifications", adminPage(303), { action: "retry" }],
];

/** An app on which any row can be tried in any role, with new accounts each time. */
export async function startTable() {
  const api = await startApi({
    moderation: "first",
    mail: { smtpUrl: "smtp://127.0.0.1", from: "blog@example.com" },
  });
  // Mail is queued as usual, and never sent.
  await api.services.outbox.stop();
  const hash = await hashPassword(PASSWORD);
  let made = 0;

  async function addAccount(role: typeof ROLES[number]) {
    const account = await api.db.run<Account>(
      `INSERT INTO users (created_at, updated_at, username, username_key, email, email_key,
         password, role, banned_at)
       VALUES ('2020', '2020', :name, :name, :name || '@a.example', :name || '@a.example',
         :hash, iif(:role = 'admin', 'admin', 'user'), iif(:role = 'banned user', '2020', NULL))
       RETURNING *`,
      { name: `person${made++}`, hash, role },
    );
    return account!;
  }

  async function attempt([route, , body]: typeof ROUTES[number], role: typeof ROLES[number]) {
    const user = await addAccount("user");
    const asker = role === "visitor" ? undefined : role === "user" ? user : await addAccount(role);
    const comment = (await api.db.run<{ id: number }>(
      `INSERT INTO comments (created_at, updated_at, post_id, user_id, content, content_html)
       VALUES (:now, :now, 'post', :user, 'Mine', 'Mine') RETURNING id`,
      { now: new Date().toISOString(), user: user.id },
    ))!;
    const values: Record<string, unknown> = {
      user: user.id,
      comment: comment.id,
      name: asker?.username ?? "nobody",
      unsubscribe: signLink(api.services.keys.links, "unsubscribe", [comment.id]),
    };
    const fill = (text: string) => text.replace(/\{(\w+)\}/g, (_, name) => String(values[name]));
    const fields = body && JSON.parse(fill(JSON.stringify(body)));
    const token = asker && await api.services.tokens.sign(asker, 60);
    const { status, headers } = await api.call(
      fill(route.replace(":id", route.includes("users") ? "{user}" : "{comment}")),
      route.includes(" /api/") ? { token, body: fields } : {
        body: fields && String(new URLSearchParams(fields)),
        headers: { cookie: token ? `novablog_session=${token}` : "" },
      },
    );
    return headers.get("location")?.startsWith("/_/login?next=") ? SIGN_IN : status;
  }

  return { ...api, attempt };
}
