import { Buffer } from "node:buffer";
import { createHmac, timingSafeEqual } from "node:crypto";

/** What the token in a mailed link may do, and the values that it carries. */
interface Purposes {
  reset: [userId: number, tokenVersion: number, expiresAt: number];
  /** The comment whose writer was mailed, so that the link holds no address. */
  unsubscribe: [commentId: number];
}

/** A token that only this site can make. */
export function signLink<Purpose extends keyof Purposes>(
  key: string,
  purpose: Purpose,
  values: Purposes[Purpose],
): string {
  const payload = values.join("-");
  const signature = createHmac("sha256", key).update(`${purpose} ${payload}`).digest("hex");
  return `${payload}-${signature.slice(0, 32)}`;
}

/** The values in a token, or undefined if it was not signed for this purpose. */
export function readLink<Purpose extends keyof Purposes>(
  key: string,
  purpose: Purpose,
  token: string,
): Purposes[Purpose] | undefined {
  const values = token.split("-").slice(0, -1).map(Number) as Purposes[Purpose];
  const [given, expected] = [Buffer.from(token), Buffer.from(signLink(key, purpose, values))];
  return given.length === expected.length && timingSafeEqual(given, expected) ? values : undefined;
}
