import { PASSWORD } from "../../support/api.ts";
import { adminPage, ADMINS, everyone, memberPage, members, type Row } from "../expected.ts";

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
  ["PUT /api/auth/email", members(200), { email: "{name}@new.example", password: PASSWORD }],
  ["POST /api/auth/email/link", members(200)],
  ["POST /api/auth/email/confirm", everyone(200), { token: "{confirm}" }],
  ["POST /api/admin/addresses/free", ADMINS, { email: "nobody@example.com" }],
  ["GET /_/address", memberPage(200)],
  ["POST /_/address", memberPage(303), {
    email: "{name}@new.example",
    password: PASSWORD,
  }],
  ["GET /_/confirm?token={confirm}", everyone(200)],
  ["POST /_/confirm?token={confirm}", everyone(303)],
  ["GET /_/claim?token={claim}", everyone(200)],
  ["POST /_/claim?token={claim}", everyone(303)],
  ["GET /admin/notifications", adminPage(200)],
  ["POST /admin/notifications", adminPage(303), { action: "retry" }],
] satisfies Row[];
