import { createHash, createHmac } from "node:crypto";

/** Puts one of the Go version's hashes, which anybody could reverse, under our secret key. */
export function rekeyVisitor(key: string, goHash: string): string {
  return createHmac("sha256", key).update(goHash).digest("hex");
}

/** What is stored of a visitor. It starts from the Go version's hash, so old likes still match. */
export function visitorHash(key: string, network: string): string {
  return rekeyVisitor(key, createHash("sha256").update(`${network}novablog-salt`).digest("hex"));
}
