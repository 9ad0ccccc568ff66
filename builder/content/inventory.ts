import { join } from "node:path";
import { listFiles } from "../files.ts";
import { stat } from "../../common/stat.ts";
import { BuildError, type Report } from "../report.ts";

/** The extensions of posts and pages. */
export const MARKDOWN_FILE = /\.(md|mdx|markdown)$/i;

/** What the content folder holds. */
export interface Inventory {
  folder: string;
  /** Posts and pages, as paths under the folder. */
  markdown: string[];
  /** What is copied, as paths under the folder. */
  files: string[];
  /** `*.page.tsx` files, as full paths. */
  generators: string[];
  /** Those and any other components, as full paths. */
  code: string[];
}

/** Sorts the files of the content folder by what becomes of them. */
export function takeInventory(folder: string, report: Report): Inventory {
  if (!stat(folder)?.isDirectory) throw new BuildError("No such content folder", { file: folder });
  const inventory: Inventory = { folder, markdown: [], files: [], generators: [], code: [] };
  for (const path of listFiles(folder)) {
    const isComponent = /\.[jt]sx$/.test(path);
    if (isComponent) inventory.code.push(join(folder, path));
    const jekyllFolder = path.match(/^(.*\/)?_posts\//)?.[0];
    if (jekyllFolder) {
      const message = "Skipped, like every name that starts with _. Move its posts into blog/";
      report.warn({ file: join(folder, jekyllFolder), message });
    }
    if (/(^|\/)_|~$/.test(path)) continue;
    if (MARKDOWN_FILE.test(path)) inventory.markdown.push(path);
    else if (path.endsWith(".page.tsx")) inventory.generators.push(join(folder, path));
    else if (!isComponent) inventory.files.push(path);
  }
  return inventory;
}
