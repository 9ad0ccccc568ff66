import Engine from "libsql/promise";
import { basename, dirname, extname, join, resolve } from "node:path";
import { now } from "../db/database.ts";
import { messageOf, OperatorError } from "../common/errors.ts";
import { log } from "../common/log.ts";

const DAILY_KEPT = 7;
const FIRST_CHECK_MS = 2000;
const CHECK_EVERY_MS = 3600 * 1000;

/** `backups/novablog-<label>.db` beside the database. */
export function backupPath(dbPath: string, label: string): string {
  return resolve(dirname(dbPath), "backups", `${basename(dbPath, extname(dbPath))}-${label}.db`);
}

/** The time, in a form that every file system allows in a name. */
export function timeLabel(): string {
  return now().replace(/[:.]/g, "-");
}

/** Copies a consistent snapshot, off the main thread. `target` appears only once it is whole. */
export async function writeBackup(dbPath: string, target: string): Promise<void> {
  const partial = `${target}.${Deno.pid}.partial`;
  let engine: InstanceType<typeof Engine> | undefined;
  try {
    await Deno.mkdir(dirname(target), { recursive: true });
    using file = await Deno.open(partial, { write: true, createNew: true, mode: 0o600 });
    engine = new Engine(dbPath, { timeout: 5000 });
    await engine.exec(`VACUUM INTO '${resolve(partial).replaceAll("'", "''")}'`);
    await file.sync();
    await Deno.rename(partial, target);
  } catch (error) {
    await Deno.remove(partial).catch(() => {});
    throw new OperatorError(`Could not back up ${dbPath} to ${target}: ${messageOf(error)}`);
  } finally {
    engine?.close();
  }
}

export async function backUpBeforeMigration(dbPath: string): Promise<void> {
  const file = backupPath(dbPath, `before-migration-${timeLabel()}`);
  await writeBackup(dbPath, file);
  log("info", "Backed up the database before migrating it", { file });
}

/** Makes today's backup unless it exists, then drops all but the newest seven. */
async function backUpDaily(dbPath: string): Promise<void> {
  const file = backupPath(dbPath, `daily-${now().slice(0, 10)}`);
  const folder = dirname(file);
  const prefix = basename(backupPath(dbPath, "daily-"), ".db");
  await Deno.mkdir(folder, { recursive: true });
  const names = (await Array.fromAsync(Deno.readDir(folder), (entry) => entry.name))
    .filter((name) => name.startsWith(prefix)).sort();
  if (names.includes(basename(file))) return;
  const remove = (name: string): Promise<void> => Deno.remove(join(folder, name));
  // Left by a process that was killed half-way.
  await Promise.all(names.filter((name) => name.includes(".partial")).map(remove));
  await writeBackup(dbPath, file);
  await Promise.all(names.filter((n) => n.endsWith(".db")).slice(0, 1 - DAILY_KEPT).map(remove));
  log("info", "Backed up the database", { file });
}

/** Runs `backUpDaily` soon after the start and then hourly, until disposed of. */
export function scheduleDailyBackups(dbPath: string): Disposable {
  const check = (): void => {
    timer = setTimeout(check, CHECK_EVERY_MS);
    backUpDaily(dbPath).catch((error) => log("error", messageOf(error)));
  };
  let timer = setTimeout(check, FIRST_CHECK_MS);
  return { [Symbol.dispose]: () => clearTimeout(timer) };
}
