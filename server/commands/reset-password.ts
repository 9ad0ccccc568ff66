import { randomPassword } from "../../api/auth/passwords.ts";
import { findAccountsByLogin, setPassword } from "../../api/auth/users.ts";
import { OperatorError } from "../../common/errors.ts";
import type { Invocation } from "./invocation.ts";
import { useExistingDatabase } from "../database.ts";
import { readSettings } from "../settings.ts";

/** Gives an account a random password and prints it. */
export async function run({ operands: [login] }: Invocation): Promise<void> {
  using db = await useExistingDatabase(readSettings().database);
  const accounts = await findAccountsByLogin(db, login);
  if (accounts.length === 0) {
    throw new OperatorError(`There is no account ${JSON.stringify(login)}.`);
  }
  const names = accounts.map(({ username }) => JSON.stringify(username)).join(" or ");
  if (accounts.length > 1) throw new OperatorError(`Do you mean ${names}? Spell it exactly.`);
  const password = randomPassword();
  if (!await setPassword(db, accounts[0], password)) {
    throw new OperatorError(`The account ${names} has just changed. Try again.`);
  }
  // Whoever had got in could have linked a provider, which no password would shut.
  const unlinked = await db.run("DELETE FROM identities WHERE user_id = ? RETURNING 1", [
    accounts[0].id,
  ]);
  if (unlinked) console.log(`Unlinked the sign-in providers of ${names}.`);
  console.log(`Signed ${names} out everywhere. The new password: ${password}`);
}
