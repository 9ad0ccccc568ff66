import { createHash } from "node:crypto";
import { domainToASCII } from "node:url";

/**
 * The form in which addresses are compared. A domain is whatever DNS makes of it, but only case is
 * ignored before the `@`: `ｖictim` and `victim` are two mailboxes, with two owners.
 */
export function mailboxKey(address: string): string {
  const [, local, domain] = /^(.*)@([^@]*)$/s.exec(address.trim()) ?? [];
  if (local === undefined) return lowerCase(address.trim());
  return `${lowerCase(local)}@${domainToASCII(domain) || lowerCase(domain)}`;
}

/** The Kelvin sign is left alone, since its small letter is a plain `k`. */
function lowerCase(text: string): string {
  return text.replace(/[^\u212A]+/g, (run) => run.toLowerCase());
}

/** Stands for an address in tables that outlive its account. */
export function digestOf(address: string): string {
  return createHash("sha256").update(mailboxKey(address)).digest("base64url");
}

/** Where mail to `address` probably lands: without a `+tag`, or dots at Gmail. */
export function plainSpelling(address: string): string {
  return mailboxKey(address).replace(/\+.*@/, "@").replace(
    /^(.*)@g(?:oogle)?mail\.com$/,
    (_, local: string) => `${local.replaceAll(".", "")}@gmail.com`,
  );
}

/** One digest for all those spellings, for caps and unsubscribing. It proves no ownership. */
export function inboxOf(address: string): string {
  return digestOf(plainSpelling(address));
}
