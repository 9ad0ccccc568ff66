import * as z from "zod";
import type { Session } from "../../common/api-types.ts";
import { ApiError } from "../errors.ts";
import { clientNetwork } from "../http/address.ts";
import { line, parse } from "../http/input.ts";
import type { AppContext } from "../services.ts";
import { email, newPassword, nickname, typedPassword, username } from "./fields.ts";
import { verifyPassword } from "./passwords.ts";
import { startSession } from "./session.ts";
import { findAccountsByLogin, foldName, insertAccount } from "./users.ts";

/** Creates an account and signs it in. */
export async function register(c: AppContext, input: unknown): Promise<Session> {
  const { db, limiter } = c.env.services;
  const fields = parse(registration, input);
  limiter.spend("registrationsByAddress", clientNetwork(c));
  const account = await insertAccount(db, {
    ...fields,
    nickname: fields.nickname ?? "",
    role: "user",
  });
  if (account) return startSession(c, account);
  throw (await findAccountsByLogin(db, fields.username)).length > 0
    ? new ApiError("username_taken", "That username is taken.", { field: "username" })
    : new ApiError("email_taken", "That e-mail address has an account.", { field: "email" });
}

const registration = z.object({
  username,
  email,
  password: newPassword,
  nickname: nickname.nullish(),
});

/** Signs in by username or e-mail address. */
export async function login(c: AppContext, input: unknown): Promise<Session> {
  const { db, limiter } = c.env.services;
  const { username, password } = parse(credentials, input);
  const network = clientNetwork(c);
  // Counted before the check, so that a burst of guesses cannot outrun the limit.
  const refunds = [
    limiter.spend("guessesByAddressAndName", `${network} ${foldName(username)}`),
    limiter.spend("guessesByAddress", network),
  ];
  const accounts = await findAccountsByLogin(db, username);
  for (const account of accounts) {
    if (!await verifyPassword(password, account.password)) continue;
    refunds.forEach((refund) => refund());
    return startSession(c, account);
  }
  if (accounts.length === 0) await verifyPassword(password, "");
  throw new ApiError("wrong_credentials", "The username or the password is wrong.");
}

const credentials = z.object({ username: line(1, 255), password: typedPassword });
