import { importFile } from "../../transfer/import.ts";
import { openForDryRun, useDatabase } from "../database.ts";
import { readSettings, type Settings } from "../settings.ts";
import { watchBuild } from "../static/build.ts";
import type { Invocation } from "./invocation.ts";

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
