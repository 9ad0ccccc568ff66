import { createWriteStream, existsSync } from "node:fs";
import { stdout } from "node:process";
import { pipeline } from "node:stream/promises";
import { messageOf, OperatorError } from "../../common/errors.ts";
import type { Invocation } from "./invocation.ts";
import { useExistingDatabase } from "../database.ts";
import { readSettings } from "../settings.ts";
import { exportJson } from "../../transfer/novablog/export.ts";

/** The file gets its name only when it is whole. It holds password hashes, so it is private. */
async function writeFile(path: string, json: AsyncIterable<string>): Promise<void> {
  const partial = `${path}.${Deno.pid}.partial`;
  try {
    await pipeline(json, createWriteStream(partial, { flags: "wx", mode: 0o600, flush: true }));
    await Deno.rename(partial, path);
  } finally {
    if (existsSync(partial)) await Deno.remove(partial);
  }
}

/** Writes the database as JSON, to a file or to standard output. Safe while the server runs. */
export async function run({ operands: [file] }: Invocation): Promise<void> {
  if (file && existsSync(file)) throw new OperatorError(`${file} exists already. Name a new file.`);
  // Opening the database may log a migration, which must not end up in the JSON.
  if (!file) console.log = console.error;
  using db = await useExistingDatabase(readSettings().database);
  const json = exportJson(db);
  try {
    await (file ? writeFile(file, json) : pipeline(json, stdout));
  } catch (error) {
    throw new OperatorError(
      `Could not export to ${file ?? "standard output"}: ${messageOf(error)}`,
    );
  }
  if (file) console.log(`Exported to ${file}. Keep it private: it holds password hashes.`);
}
