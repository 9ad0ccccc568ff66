import { PASSWORD } from "../../support/api.ts";
import { adminPage, ADMINS, everyone, type Row } from "../expected.ts";

export default [
  ["POST /api/auth/forgot", everyone(200), { email: "nobody@example.com" }],
  ["POST /api/auth/reset", everyone(400), {
    token: "{user}-0-9999999999999-0",
    password: PASSWORD,
  }],
  ["GET /api/notifications/unsubscribe?token={unsubscribe}", everyone(302)],
  ["POST /api/notifications/unsubscribe?token={unsubscribe}", everyone(200)],
  ["GET /api/admin/notifications", ADMINS],
  ["POST /api/admin/notifications/retry", ADMINS],
  ["POST /api/admin/notifications/discard", ADMINS],
  ["GET /_/forgot", everyone(200)],
  ["POST /_/forgot", everyone(303), { email: "nobody@example.com" }],
  ["GET /_/reset", everyone(200)],
  ["POST /_/reset?token=forged", everyone(400), { password: PASSWORD }],
  ["GET /_/unsubscribe", everyone(200)],
  ["POST /_/unsubscribe?token={unsubscribe}", everyone(303)],
  ["GET /admin/notifications", adminPage(200)],
  ["POST /admin/notifications", adminPage(303), { action: "retry" }],
] satisfies Row[];
