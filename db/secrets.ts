import { randomBytes } from "node:crypto";
import type { Database } from "./database.ts";

/** A new random key. */
export function newSecret(): string {
  return randomBytes(32).toString("base64url");
}

/** A random key that is made once and kept, so that restarts and other processes share it. */
export async function storedSecret(db: Database, name: string): Promise<string> {
  const row = await db.get<{ value: string }>("SELECT value FROM secrets WHERE name = ?", [name]) ??
    await db.run<{ value: string }>(
      "INSERT INTO secrets VALUES (?, ?) ON CONFLICT DO UPDATE SET value = value RETURNING value",
      [name, newSecret()],
    );
  return row!.value;
}
