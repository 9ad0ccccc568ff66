import { sign, verify } from "hono/jwt";
import type { Account } from "./users.ts";

const ISSUER = "novablog";

/** Machines that share a database never agree exactly on the time. */
const CLOCK_SKEW_SECONDS = 60;

export function importTokenKey(secret: string): Promise<CryptoKey> {
  const algorithm = { name: "HMAC", hash: "SHA-256" };
  const bytes = new TextEncoder().encode(secret);
  return crypto.subtle.importKey("raw", bytes, algorithm, false, ["sign", "verify"]);
}

export function signToken(account: Account, key: CryptoKey, lifeSeconds: number): Promise<string> {
  const issued = Math.floor(Date.now() / 1000);
  return sign({
    user_id: account.id,
    username: account.username,
    role: account.role,
    iss: ISSUER,
    iat: issued,
    nbf: issued,
    exp: issued + lifeSeconds,
    // Left out until the password changes, as in the Go version's tokens.
    ver: account.token_version || undefined,
  }, key);
}

/** Whom a token names, or undefined when it is forged, malformed or expired. */
export async function readToken(
  token: string,
  key: CryptoKey,
): Promise<{ userId: number; version: unknown } | undefined> {
  const claims = await verify(token, key, { alg: "HS256", iss: ISSUER, nbf: false, iat: false })
    .catch(() => undefined);
  if (typeof claims?.user_id !== "number" || !claims.exp) return undefined;
  if ((claims.nbf ?? 0) > Date.now() / 1000 + CLOCK_SKEW_SECONDS) return undefined;
  return { userId: claims.user_id, version: claims.ver ?? 0 };
}
