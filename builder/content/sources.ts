import { join } from "node:path";
import { digest } from "../files.ts";
import type { Place, Problem } from "../report.ts";
import { dateInPath, firstCommitDates } from "./dates.ts";
import { decodeText } from "./decode.ts";
import type { Reading } from "./documents.ts";
import { type Fields, type FieldsResult, readFields } from "./fields.ts";
import type { Inventory } from "./inventory.ts";
import { foldKey } from "./keys.ts";
import { splitFrontMatter } from "./split.ts";

/** The collection of posts, and its folder. */
export const BLOG = "blog";

/** A Markdown or MDX file with its front matter read. */
export interface Source extends Pick<FieldsResult, "fields" | "keys"> {
  file: string;
  /** Under the content folder. */
  path: string;
  /** `blog`, the name of another collection, or nothing for a page. */
  collection?: string;
  /** Of the file's bytes. */
  digest: string;
  /** All front matter. */
  data: Record<string, unknown>;
}

type Head = Pick<Source, "fields" | "keys" | "data"> & { warnings: Problem[]; errors: Problem[] };

/** Reads the front matter of every file, and leaves out what is not to be published yet. */
export async function readSources(inventory: Inventory, reading: Reading): Promise<Source[]> {
  const { settings, cache, report, fingerprints, drafts } = reading;
  const sources: Source[] = [];
  for (const [index, path] of inventory.markdown.entries()) {
    report.progress("Reading", index, inventory.markdown.length);
    const file = join(inventory.folder, path);
    try {
      const bytes = Deno.readFileSync(file);
      const hash = digest(bytes);
      const { fields, keys, data, warnings, errors } = await cache.memo(
        `head ${fingerprints.markdown} ${hash} ${path}`,
        () => readHead(file, bytes, path, settings.timeZone),
      );
      const isFuture = fields.pubDate && fields.pubDate.getTime() > Date.now();
      if ((fields.draft || isFuture) && !drafts) continue;
      for (const problem of warnings) report.warn({ file, ...problem });
      for (const problem of errors) report.error({ file, ...problem });
      if (errors.length) continue;
      const [folder, ...rest] = path.split("/");
      const isCollected = rest.length &&
        (folder === BLOG || Object.hasOwn(settings.collections, folder));
      const collection = isCollected ? folder : undefined;
      const source = applySchema(
        { file, path, collection, digest: hash, fields, keys, data },
        reading,
      );
      if (source) sources.push(source);
    } catch (error) {
      report.caught(error, { file });
    }
  }
  return dateUndatedPosts(sources, inventory.folder, reading);
}

/** The text of a file after its front matter. */
export function readBody(file: string): string {
  return splitFrontMatter(decodeText(Deno.readFileSync(file)).text).body;
}

let frontMatter: Promise<typeof import("./front-matter.ts")> | undefined;

async function readHead(
  file: string,
  bytes: Uint8Array,
  path: string,
  timeZone: string,
): Promise<Head> {
  // The parsers are loaded only once a file has changed.
  const { parseFrontMatter } = await (frontMatter ??= import("./front-matter.ts"));
  const { text, guess } = decodeText(bytes);
  const { data, literal, warnings } = parseFrontMatter(splitFrontMatter(text));
  if (guess) {
    const message = "Not valid UTF-8, so its encoding is a guess";
    warnings.push({ message, detail: `read as ${guess}; save it as UTF-8` });
  }
  const { fields, keys, errors } = readFields(literal, path, timeZone);
  if (path.startsWith(`${BLOG}/`)) fields.pubDate ??= dateInPath(path, timeZone);
  const placed = errors.map(({ key, message }) => ({ ...placeOfKey(file, key), message }));
  return { fields, keys, data, warnings, errors: placed };
}

function applySchema(source: Source, { settings, report }: Reading): Source | undefined {
  const schema = source.collection && settings.collections[source.collection]?.schema;
  if (!schema) return source;
  const result = schema.safeParse(source.data);
  if (result.success) return { ...source, data: { ...source.data, ...result.data as object } };
  for (const { path, message } of result.error.issues) {
    const place = placeOfKey(source.file, String(path[0]));
    report.error({ ...place, message: `${path.join(".")}: ${message}` });
  }
  return undefined;
}

function dateUndatedPosts(sources: Source[], folder: string, { report }: Reading): Source[] {
  let commitDates: Map<string, Date> | undefined;
  return sources.map((source) => {
    if (source.collection !== BLOG || source.fields.pubDate) return source;
    const committed = (commitDates ??= firstCommitDates(folder)).get(source.path);
    const origin = committed ? "its first commit" : "the file";
    report.warn({ file: source.file, message: `No pubDate, so the date of ${origin} is used` });
    const pubDate = committed ?? Deno.statSync(source.file).mtime ?? new Date(0);
    return { ...source, fields: { ...source.fields, pubDate } };
  });
}

function findLine(file: string, matches: (line: string) => boolean): Place {
  const lines = decodeText(Deno.readFileSync(file)).text.split("\n");
  return { file, line: lines.findIndex(matches) + 1 || undefined };
}

function placeOfKey(file: string, key: string): Place {
  return findLine(file, (line) => foldKey(line.split(/[:：=]/)[0]) === foldKey(key));
}

/** Where a file sets a front matter field, under whichever name. */
export function placeOfField({ file, keys }: Source, field: keyof Fields): Place {
  const key = keys[field];
  return key ? placeOfKey(file, key) : { file };
}

/** Where a file first has one of some spellings of a text. */
export function placeOfText(file: string, ...spellings: string[]): Place {
  return findLine(file, (line) => spellings.some((text) => line.includes(text)));
}
