import { adminPage, ADMINS, everyone, type Row } from "../expected.ts";

export default [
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
  ["GET /admin", everyone(301)],
  ["GET /admin/", adminPage(200)],
  ["POST /admin/", adminPage(303), { action: "spam", id: "{comment}" }],
  ["GET /admin/users", adminPage(200)],
  ["POST /admin/users", adminPage(303), { action: "ban", user: "{user}" }],
  ["GET /admin/posts", adminPage(200)],
  ["GET /admin/spam-words", adminPage(200)],
  ["POST /admin/spam-words", adminPage(303), { words: "casino" }],
] satisfies Row[];
