import { join } from "node:path";
import { listFiles } from "../../builder/files.ts";
import { importSite } from "../../cli/import-site/import.ts";
import { runBuild, writeFiles } from "../support/build.ts";
import { ROOT, tempFolder } from "../support/server.ts";

export const SITES = join(ROOT, "tests/fixtures/sites");

/** The text of every file under a folder, by its path. */
export function readAll(folder: string) {
  return Object.fromEntries(
    listFiles(folder).map((path) => [path, Deno.readTextFileSync(join(folder, path))]),
  );
}

/** Imports a site that is made of `files`. */
export function importFiles(files: Record<string, string | Uint8Array>) {
  using folder = tempFolder();
  const [old, content] = ["old", "content"].map((name) => join(folder.path, name));
  writeFiles(old, files);
  return { ...importSite(old, { content }), written: readAll(content) };
}

/** Imports a fixture site into `folder`, and builds it there. */
export async function moveIn(name: string, folder: string) {
  const [content, out, cache] = ["content", "site", "cache"].map((one) => join(folder, one));
  const result = importSite(join(SITES, name), { content });
  const { code, output } = await runBuild(["--content", content, "--out", out, "--cache", cache]);
  if (code) throw new Error(output);
  return { result, out, output, built: readAll(out) };
}
