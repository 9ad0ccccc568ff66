import { dirname, join } from "node:path";
import type { Site } from "../common/site.ts";
import { digest, listFiles, PACKAGE_ROOT } from "./files.ts";
import { stat } from "../common/stat.ts";

/** Files that are imported. A process cannot load one of them twice. */
export const CODE_FILE = /\.([cm]?[jt]sx?|json)$/;

const RELATIVE_IMPORT = /(?:from|import)\s*\(?\s*["'](\.\.?\/[^"']+)["']/g;

/** Hashes of the code behind a build, for cache keys. */
export interface Fingerprints {
  /** Of what turns Markdown into HTML: the builder, its plugins and their settings. */
  markdown: string;
  /** Of that, and of the theme, the islands and any code among the content. */
  theme: string;
  /** Every file that went into either. */
  files: string[];
}

/** Hashes the project's code, and whatever that imports by a relative path. */
export function takeFingerprints(site: Site, contentCode: string[]): Fingerprints {
  const files = new Set<string>();
  function hashOf(file: string): string {
    if (files.has(file) || !stat(file)?.isFile) return "";
    files.add(file);
    const text = Deno.readTextFileSync(file);
    const imports = [...text.matchAll(RELATIVE_IMPORT)].map(([, to]) => join(dirname(file), to));
    return digest(file + text + imports.map(hashOf).join(""));
  }
  const under = (folder: string): string[] =>
    listFiles(join(PACKAGE_ROOT, folder)).filter((path) => !/\.test\.tsx?$/.test(path))
      .map((path) => join(PACKAGE_ROOT, folder, path));

  const settings = ["_config.ts", "deno.json", "package.json", "deno.lock"].map((name) =>
    join(PACKAGE_ROOT, name)
  );
  const builder = [...settings, ...under("builder")].map(hashOf);
  const markdown = digest(JSON.stringify([Deno.version, site, builder]));
  const theme = [...["_includes", "islands", "common"].flatMap(under), ...contentCode].map(hashOf);
  return { markdown, theme: digest(markdown + theme.join("")), files: [...files] };
}
