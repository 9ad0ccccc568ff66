// How the owner of a mailbox gets it back from an account that only typed it.
import * as z from "zod";
import { register } from "../auth/actions.ts";
import { email } from "../auth/fields.ts";
import { parse } from "../http/input.ts";
import type { AppContext, Services } from "../services.ts";
import { deadLink } from "./confirm.ts";
import { openLink } from "./links.ts";
import { freeAddress } from "./statements.ts";

/** The address that a claim link was sent to. */
export function claimedAddress({ keys }: Services, token: unknown): string {
  const [address] = openLink(keys.links, "claim", token) ?? [];
  if (!address) throw deadLink();
  return address;
}

/**
 * Frees the address, and with `account` registers its owner in the same step, so that it cannot be
 * taken again in between. The link can be used again, as after a username that was taken.
 */
export async function claimAddress(c: AppContext, token: unknown, account?: object): Promise<void> {
  const { db, options } = c.env.services;
  const address = claimedAddress(c.env.services, token);
  if (!account || options.registration) await db.batch([freeAddress(address)]);
  if (!account) return;
  const { user } = await register(c, { ...account, email: address });
  await db.run("UPDATE users SET email_status = 'confirmed' WHERE id = ? AND email = ?", [
    user.id,
    user.email,
  ]);
}

/** Frees an address on an admin's word, which is all there is on a site that sends no mail. */
export async function freeForOwner({ db }: Services, input: unknown): Promise<{ changed: number }> {
  const [, count] = await db.batch<[unknown, { changed: number }]>([
    freeAddress(parse(z.object({ email }), input).email),
    { sql: "SELECT changes() AS changed" },
  ]);
  return count;
}
