// A site's `_includes/` and `islands/` lie over the package's: its files add to them or replace them.
import { join } from "node:path";
import { stat } from "../common/stat.ts";
import { listFiles, PACKAGE_ROOT, SITE_ROOT } from "./files.ts";

/** The site's file at a path such as `_includes/styles/main.css`, or else the package's. */
export function themeFile(path: string): string {
  return join(stat(join(SITE_ROOT, path)) ? SITE_ROOT : PACKAGE_ROOT, path);
}

/** The files in force under a folder such as `islands`, by their sorted paths in it. */
export function themeFiles(folder: string): Map<string, string> {
  const paths = [SITE_ROOT, PACKAGE_ROOT].flatMap((root) => listFiles(join(root, folder)));
  return new Map(paths.sort().map((path) => [path, themeFile(join(folder, path))]));
}
