import { sign, verify } from "hono/jwt";
import { LRUCache } from "lru-cache";
import type { Account } from "./users.ts";

const ISSUER = "novablog";

/** Machines that share a database never agree exactly on the time. */
const CLOCK_SKEW_SECONDS = 60;

/** What a token says that matters. Everything else about the account comes from the database. */
interface Claims {
  userId: number;
  version: unknown;
  expiresAt: number;
}

/** Signs and checks sign-in tokens. */
export class Tokens {
  readonly #key: Promise<CryptoKey>;
  /** Checking a signature takes a trip to another thread, longer than the rest of a request. */
  readonly #checked = new LRUCache<string, Claims>({ max: 500 });

  constructor(secret: string) {
    const algorithm = { name: "HMAC", hash: "SHA-256" };
    const bytes = new TextEncoder().encode(secret);
    this.#key = crypto.subtle.importKey("raw", bytes, algorithm, false, ["sign", "verify"]);
  }

  async sign(account: Account, lifeSeconds: number): Promise<string> {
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
    }, await this.#key);
  }

  /** Whom a token names, or undefined when it is forged, malformed or expired. */
  async read(token: string): Promise<Claims | undefined> {
    const claims = this.#checked.get(token) ?? await this.#check(token);
    return claims && claims.expiresAt > Date.now() ? claims : undefined;
  }

  async #check(token: string): Promise<Claims | undefined> {
    const rules = { alg: "HS256", iss: ISSUER, nbf: false, iat: false } as const;
    const payload = await verify(token, await this.#key, rules).catch(() => undefined);
    if (typeof payload?.user_id !== "number" || !payload.exp) return undefined;
    if ((payload.nbf ?? 0) > Date.now() / 1000 + CLOCK_SKEW_SECONDS) return undefined;
    const { user_id, ver = 0, exp } = payload;
    const claims = { userId: user_id, version: ver, expiresAt: exp * 1000 };
    this.#checked.set(token, claims);
    return claims;
  }
}
