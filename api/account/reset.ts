import * as z from "zod";
import type { Session } from "../../common/api-types.ts";
import { email, newPassword } from "../auth/fields.ts";
import { startSession } from "../auth/session.ts";
import { findAccount, foldName, setPassword } from "../auth/users.ts";
import { ApiError } from "../errors.ts";
import { clientNetwork } from "../http/address.ts";
import { line, parse } from "../http/input.ts";
import { resetRequested } from "../notifications/events.ts";
import { readLink } from "../notifications/links.ts";
import type { AppContext } from "../services.ts";

/** Mails a reset link. Known and unknown addresses take the same path. */
export async function requestReset(c: AppContext, input: unknown): Promise<void> {
  const { db, limiter, options, outbox } = c.env.services;
  const address = foldName(parse(resetRequest, input).email);
  if (!options.mail) {
    throw new ApiError("mail_off", "This site sends no mail. Ask its owner for a new password.");
  }
  limiter.spend("resetsByAddress", clientNetwork(c));
  limiter.spend("resetsByEmail", address);
  await db.batch([resetRequested(address)]);
  outbox.wake();
}

const resetRequest = z.object({ email });

/** Sets the password and signs in. The change outdates the link, so it works once. */
export async function resetPassword(c: AppContext, input: unknown): Promise<Session> {
  const { db, keys } = c.env.services;
  const { token, password } = parse(reset, input);
  const [userId, version, expiresAt] = readLink(keys.links, "reset", token) ?? [0, 0, 0];
  const account = expiresAt > Date.now() ? await findAccount(db, userId) : undefined;
  const changed = account?.token_version === version && await setPassword(db, account, password);
  if (!changed) throw new ApiError("invalid_link", "This link has expired or was used already.");
  return startSession(c, changed);
}

const reset = z.object({ token: line(1, 200), password: newPassword });
