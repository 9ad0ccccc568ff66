import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { parse as parseToml } from "smol-toml";
import { parse as parseYaml } from "yaml";
import { messageOf, OperatorError } from "../common/errors.ts";
import { normalizePostId, postIdFromPath } from "../common/post-id.ts";
import { fitPostId } from "../common/url-post-id.ts";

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
      // Copied, because a piece of a string keeps all of it, here the whole post, in memory.
      fields[key.toLowerCase()] ??= structuredClone(
        [parsed[key]].flat().filter(Boolean).map(String),
      );
    } catch {
      // Reporting it is the builder's job.
    }
  }
  return fields;
}

const isPost = (path: string): boolean => path.startsWith("blog/");

/** A page's id gives way to those in `postIds`, as it does in the builder. */
function readEntry(folder: string, path: string, postIds = new Set<string>()): ContentEntry {
  const fields = readFields(join(folder, path));
  const section = isPost(path) ? "blog/" : "";
  const derivedId = postIdFromPath(path.slice(section.length));
  const id = fitPostId(
    fields.id?.[0]?.normalize("NFC") ?? (postIds.has(derivedId) ? `page/${derivedId}` : derivedId),
  );
  const slug = fields.slug?.[0] ?? (isPost(path) ? id : derivedId);
  return {
    path,
    id: normalizePostId(id),
    url: (fields.url ?? fields.permalink ?? fields.path)?.[0] ?? `/${section}${slug}/`,
    aliases: [...fields.aliases ?? [], ...fields.redirect_from ?? []],
    importedFrom: fields[ORIGIN_KEY.toLowerCase()]?.[0],
  };
}

function* markdownFiles(folder: string, under = ""): Generator<string> {
  for (const { name } of Deno.readDirSync(join(folder, under))) {
    // This follows links, and finds nothing for a broken one.
    const found = statSync(join(folder, under, name), { throwIfNoEntry: false });
    if (!found || /^[._]/.test(name)) continue;
    if (found.isDirectory()) yield* markdownFiles(folder, `${under}${name}/`);
    else if (/\.(md|mdx|markdown)$/i.test(name)) yield under + name;
  }
}

/** The posts and pages in `folder`, which need not exist. */
export function readContentFolder(folder: string): ContentEntry[] {
  if (!existsSync(folder)) return [];
  try {
    const paths = [...markdownFiles(folder)].sort();
    const posts = paths.filter(isPost).map((path) => readEntry(folder, path));
    const postIds = new Set(posts.map(({ id }) => id));
    const pages = paths.filter((path) => !isPost(path));
    return [...posts, ...pages.map((path) => readEntry(folder, path, postIds))];
  } catch (error) {
    throw new OperatorError(`Cannot read the content folder ${folder}: ${messageOf(error)}`);
  }
}
