import { existsSync } from "node:fs";
import { join } from "node:path";
import { OperatorError } from "../../common/errors.ts";
import type { Database } from "../../db/database.ts";
import { inspect, LATEST_VERSION } from "../../db/migrate.ts";
import { type DatabaseLocation, explainOpenFailure, openDatabase } from "../../db/open.ts";
import { importFile } from "../../transfer/import.ts";
import { writeBackup } from "../backups.ts";
import { useDatabase } from "../database.ts";
import { readSettings, type Settings } from "../settings.ts";
import { watchBuild } from "../static/build.ts";
import type { Invocation } from "./invocation.ts";

/** Opens the database as an import would find it, without creating or migrating the real one. */
async function openForDryRun(
  { path, url, authToken }: DatabaseLocation,
  scratchFolder: string,
): Promise<Database> {
  const standIn = join(scratchFolder, "dry-run.db");
  if (url) {
    const db = (await import("../../db/remote.ts")).connectRemote(url, authToken);
    const version = await inspect(db.client, db.name).catch((error) => {
      throw explainOpenFailure(error, `at DB_URL (${db.name})`);
    });
    if (version === LATEST_VERSION) return db;
    db[Symbol.dispose]();
    if (version !== 0) throw new OperatorError("Start NovaBlog once to migrate DB_URL's database.");
  } else if (existsSync(path)) {
    await writeBackup(path, standIn);
  }
  return openDatabase({ path: standIn }, () => Promise.resolve());
}

/** Imports a file into the blog that `settings` describe, and gives the summary. */
export function importInto(
  { database, siteDir, siteUrl }: Settings,
  file: string,
  { content = "content", "dry-run": dryRun = false }: Invocation["options"],
): Promise<string> {
  const { facts: { base }, postIdByUrl, redirects } = watchBuild(
    siteDir,
    siteUrl,
    "http://localhost/",
  )();
  return importFile(file, {
    site: { base, postIdByUrl, redirects },
    contentDir: content,
    dryRun,
    openDatabase: (scratch) => dryRun ? openForDryRun(database, scratch) : useDatabase(database),
  });
}

/** Imports another program's export, or our own. Safe while the server runs. */
export async function run({ operands: [file], options }: Invocation): Promise<void> {
  console.log(await importInto(readSettings(), file, options));
}
