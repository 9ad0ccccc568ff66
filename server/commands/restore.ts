import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { inspect } from "../../db/migrate.ts";
import { fileClient } from "../../db/open.ts";
import { messageOf, OperatorError } from "../../common/errors.ts";
import { backupPath, timeLabel, writeBackup } from "../backups.ts";
import type { Invocation } from "./invocation.ts";
import { localDatabasePath, lockDatabase } from "../database.ts";
import { readSettings } from "../settings.ts";

/** SQLite keeps recent writes beside the main file. */
const PARTS = ["", "-wal", "-shm", "-journal"];

/** Checks a copy of `backup` in the folder `scratch`, and gives it back as one file. */
async function checkedCopy(backup: string, scratch: string): Promise<string> {
  const [copy, whole] = [join(scratch, "copy.db"), join(scratch, "whole.db")];
  await Deno.copyFile(backup, copy);
  if (existsSync(`${backup}-wal`)) await Deno.copyFile(`${backup}-wal`, `${copy}-wal`);
  const client = fileClient(copy);
  try {
    const [finding] = (await client.execute("PRAGMA integrity_check(1)")).rows;
    if (finding[0] !== "ok") throw new Error(`it is corrupt (${finding[0]})`);
    if (await inspect(client, backup) === 0) throw new Error("it is empty");
  } finally {
    client.close();
  }
  await writeBackup(copy, whole);
  return whole;
}

/** Replaces the database with a backup, and moves the old one to the backups. */
export async function run({ operands: [backup] }: Invocation): Promise<void> {
  const path = localDatabasePath(readSettings().database);
  using _lock = lockDatabase(path, "exclusive");
  const scratch = await Deno.makeTempDir({ dir: dirname(path), prefix: ".restore-" });
  try {
    const replacement = await checkedCopy(backup, scratch).catch((error) => {
      const reason = messageOf(error).replace(/\s+/g, " ");
      throw new OperatorError(`Nothing was changed. ${backup} cannot be restored: ${reason}`);
    });
    // Moved, not copied through SQLite, because it may be corrupt.
    const kept = backupPath(path, `before-restore-${timeLabel()}`);
    const parts = PARTS.filter((part) => existsSync(path + part));
    await Deno.mkdir(dirname(kept), { recursive: true });
    for (const part of parts) await Deno.rename(path + part, kept + part);
    await Deno.rename(replacement, path);
    console.log(`Restored ${backup} to ${path}.`);
    if (parts.length > 0) console.log(`The database that it replaced is now ${kept}`);
  } finally {
    await Deno.remove(scratch, { recursive: true });
  }
}
