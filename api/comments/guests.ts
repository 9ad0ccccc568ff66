import { getCookie } from "hono/cookie";
import { createHash } from "node:crypto";
import * as z from "zod";
import { LIMITS } from "../../common/api-types.ts";
import { email } from "../auth/fields.ts";
import { setSiteCookie } from "../auth/session.ts";
import { foldName } from "../auth/users.ts";
import { newSecret } from "../../db/secrets.ts";
import { ApiError } from "../errors.ts";
import { isVisible, line, parse } from "../http/input.ts";
import type { AppContext } from "../services.ts";

const GUEST_COOKIE = "novablog_guest";
const GUEST_COOKIE_SECONDS = 30 * 24 * 3600;

/** Someone who comments without an account. `key` lets them see what is held. */
export interface Guest {
  name: string;
  email: string;
  key: string;
}

/** The key that a returning guest presents. */
export function presentedGuestKey(c: AppContext): string | undefined {
  const key = c.req.header("x-guest-key") ?? getCookie(c, GUEST_COOKIE);
  return key && /^[\w-]{43}$/.test(key) ? key : undefined;
}

/** The form in which a guest's key is stored. */
export function storedGuestKey(key: string): string {
  return createHash("sha256").update(key).digest("base64url");
}

/** Checks a guest's name and address, and gives them a key if they have none. */
export async function admitGuest(c: AppContext, input: unknown): Promise<Guest> {
  const { guest_name, guest_email } = parse(guestFields, input);
  const taken = await c.env.services.db.get(
    "SELECT 1 FROM users WHERE username_key = :key OR nickname_key = :key",
    { key: foldName(guest_name) },
  );
  if (taken) {
    throw new ApiError("name_taken", "That name belongs to an account. Sign in or pick another.", {
      field: "guest_name",
    });
  }
  const key = presentedGuestKey(c) ?? newSecret();
  setSiteCookie(c, GUEST_COOKIE, key, GUEST_COOKIE_SECONDS);
  return { name: guest_name, email: guest_email ?? "", key };
}

const guestFields = z.object({
  guest_name: line(1, LIMITS.nickname).refine(isVisible, "must not be blank"),
  guest_email: z.preprocess((value) => value || undefined, email.optional()),
});
