import { existsSync } from "node:fs";
import { join } from "node:path";
import { parse as parseToml } from "smol-toml";
import { parse as parseYaml } from "yaml";
import { messageOf, OperatorError } from "../../api/errors.ts";
import { postIdFromPath } from "../../common/post-id.ts";

/** A Markdown file of the author's, as far as an import must know it. */
export interface ContentEntry {
  /** Relative to the content folder, with forward slashes. */
  path: string;
  id: string;
  /** Under the default `permalink`, unless the front matter sets one. */
  url: string;
  aliases: string[];
  importedFrom?: string;
}

/** The front matter key that names the origin of an imported post. */
export const ORIGIN_KEY = "importedFrom";

const KEYS = `id|slug|url|permalink|path|aliases|redirect_from|${ORIGIN_KEY}`;

/** One of `KEYS` with its value, which may run over several lines. */
const FIELD = new RegExp(`^(${KEYS}) *[:=].*(\\n[ \\t\\]-].*)*`, "gim");

function readText(path: string): string {
  const bytes = Deno.readFileSync(path);
  const encoding = { 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0]] ?? "utf-8";
  return new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
}

/** Each field is parsed alone, so that a fault elsewhere in the front matter hides none. */
function readFields(path: string): Record<string, string[] | undefined> {
  const [, fence, frontMatter = ""] = /^\s*(---|\+\+\+) *\n(.*?)\n\1/s.exec(readText(path)) ?? [];
  const fields: Record<string, string[]> = {};
  for (const [field, key] of frontMatter.matchAll(FIELD)) {
    try {
      const parsed = fence === "+++" ? parseToml(field) : parseYaml(field, { schema: "failsafe" });
      fields[key.toLowerCase()] ??= [parsed[key]].flat().filter(Boolean).map(String);
    } catch {
      // Reporting it is the builder's job.
    }
  }
  return fields;
}

function readEntry(folder: string, path: string): ContentEntry {
  const fields = readFields(join(folder, path));
  const section = path.startsWith("blog/") ? "blog/" : "";
  const derivedId = postIdFromPath(path.slice(section.length));
  return {
    path,
    id: fields.id?.[0]?.normalize("NFC") ?? derivedId,
    url: (fields.url ?? fields.permalink ?? fields.path)?.[0] ??
      `/${section}${fields.slug?.[0] ?? derivedId}/`,
    aliases: [...fields.aliases ?? [], ...fields.redirect_from ?? []],
    importedFrom: fields[ORIGIN_KEY.toLowerCase()]?.[0],
  };
}

function* markdownFiles(folder: string, under = ""): Generator<string> {
  for (const { name, isDirectory } of Deno.readDirSync(join(folder, under))) {
    if (/^[._]/.test(name)) continue;
    if (isDirectory) yield* markdownFiles(folder, `${under}${name}/`);
    else if (/\.(md|mdx|markdown)$/i.test(name)) yield under + name;
  }
}

/** The posts and pages in `folder`, which need not exist. */
export function readContentFolder(folder: string): ContentEntry[] {
  if (!existsSync(folder)) return [];
  try {
    return [...markdownFiles(folder)].sort().map((path) => readEntry(folder, path));
  } catch (error) {
    throw new OperatorError(`Cannot read the content folder ${folder}: ${messageOf(error)}`);
  }
}
