import { dirname, resolve } from "node:path";
import type { Database } from "../db/database.ts";
import { type DatabaseLocation, explainOpenFailure, openDatabase } from "../db/open.ts";
import { OperatorError } from "../common/errors.ts";
import { backUpBeforeMigration } from "./backups.ts";

/**
 * Locks a file beside the database: shared by all who use it, exclusive for a restore. The system
 * releases it when the process ends, however it ends.
 */
export function lockDatabase(path: string, mode: "shared" | "exclusive"): Deno.FsFile {
  let lock: Deno.FsFile;
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
    lock = Deno.openSync(`${path}.lock`, { read: true, write: true, create: true });
  } catch (error) {
    throw explainOpenFailure(error, `${resolve(path)} (DB_PATH)`);
  }
  if (lock.tryLockSync(mode === "exclusive")) return lock;
  lock.close();
  throw new OperatorError(
    mode === "exclusive"
      ? `NovaBlog is running on ${path}. Stop it first.`
      : `A backup is being restored to ${path}. Try again when that has finished.`,
  );
}

/** Held until the process ends, because the engine keeps its files open until then. */
const locks: Deno.FsFile[] = [];

/** Opens the database for the server or a command, backed up and migrated if need be. */
export function useDatabase(location: DatabaseLocation): Promise<Database> {
  if (!location.url) locks.push(lockDatabase(location.path, "shared"));
  return openDatabase(location, () => backUpBeforeMigration(location.path));
}

/** Like `useDatabase`, for commands that would make no sense on a new, empty one. */
export function useExistingDatabase(location: DatabaseLocation): Promise<Database> {
  if (!location.url) assertExists(location.path);
  return useDatabase(location);
}

/** A mistyped `DB_PATH` must not pass for an empty blog. */
export function assertExists(path: string): void {
  try {
    Deno.statSync(path);
  } catch {
    throw new OperatorError(`There is no database at ${resolve(path)}. Is DB_PATH right?`);
  }
}

/** The database's file, for commands that cannot work on a server. */
export function localDatabasePath({ path, url }: DatabaseLocation): string {
  if (!url) return path;
  throw new OperatorError(
    "With DB_URL the libSQL server keeps the data: back up and restore there, " +
      "or use `novablog export` and `novablog import`.",
  );
}
