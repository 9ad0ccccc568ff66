import { existsSync } from "node:fs";
import { OperatorError } from "../../common/errors.ts";
import { backupPath, timeLabel, writeBackup } from "../backups.ts";
import type { Invocation } from "./invocation.ts";
import { assertExists, localDatabasePath } from "../database.ts";
import { readSettings } from "../settings.ts";

/** Copies the database as it is, without migrating it. Safe while the server runs. */
export async function run({ operands }: Invocation): Promise<void> {
  const path = localDatabasePath(readSettings().database);
  assertExists(path);
  const target = operands[0] ?? backupPath(path, timeLabel());
  if (existsSync(target)) throw new OperatorError(`${target} exists already. Name a new file.`);
  await writeBackup(path, target);
  console.log(`Backed up to ${target}`);
}
