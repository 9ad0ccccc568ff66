import { z } from "zod";
import { languageTag } from "../config.ts";
import { BuildError, type Problem } from "../report.ts";
import { parseDate } from "./dates.ts";

type Data = Record<string, unknown>;

const NAMES = {
  title: ["title"],
  pubDate: ["pubDate", "date", "publishDate", "pubDatetime"],
  updatedDate: ["updatedDate", "updated", "lastmod", "last_modified_at", "modDatetime"],
  description: ["description", "summary", "excerpt"],
  tags: ["tags", "tag"],
  categories: ["category", "categories"],
  author: ["author", "authors"],
  heroImage: ["heroImage", "image", "cover"],
  heroAlt: ["heroAlt"],
  draft: ["draft"],
  featured: ["featured"],
  comments: ["comments"],
  slug: ["slug"],
  url: ["url", "permalink", "path"],
  id: ["id"],
  layout: ["layout"],
  lang: ["lang"],
  aliases: ["aliases", "redirect_from"],
};

const isRecord = (value: unknown): value is Data =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const isEmpty = (value: unknown): boolean =>
  value === undefined || value === null || (typeof value === "string" && !value.trim()) ||
  (Array.isArray(value) && value.every(isEmpty));

/** `pubDate`, `PubDate` and `pub_date` are one key. */
export function foldKey(key: string): string {
  return key.toLowerCase().replace(/[\s_-]/g, "");
}

const text = z.union([z.string(), z.number(), z.boolean()], "must be text")
  .transform((value) =>
    String(value).replace(/[\s\p{Cc}]+/gu, (gap) => gap === "\u3000" ? gap : " ").trim()
  );

const flag = z.union(
  [
    z.boolean(),
    text.pipe(
      z.stringbool({
        truthy: ["true", "yes", "y", "on", "1", "open"],
        falsy: ["false", "no", "n", "off", "0", "closed"],
      }),
    ),
  ],
  "must be true or false",
);

/** One value or a list of them, without the empty ones. */
function listOf<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  return z.preprocess((value) => [value].flat().filter((one) => !isEmpty(one)), z.array(item));
}

/** A list, or one string of names with commas between them. */
function names<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  const split = (value: unknown): unknown =>
    typeof value === "string" ? value.split(/[,，、;；]/) : value;
  return z.preprocess(split, listOf(item));
}

/** Hexo writes a category's path as a list inside the list. */
const category = listOf(text).transform((path) => path.join("/"));

const person = z.preprocess((value) => isRecord(value) ? value.name ?? "" : value, text);

const schemas = new Map<string, ReturnType<typeof createSchema>>();

// The return type is what zod infers; spelling it out would repeat the schema.
function createSchema(timeZone: string) {
  const date = text.transform((value, context) => {
    try {
      return parseDate(value, timeZone);
    } catch (error) {
      if (!(error instanceof BuildError)) throw error;
      context.addIssue(error.message);
      return z.NEVER;
    }
  });
  return z.object({
    title: text.optional(),
    pubDate: date.optional(),
    updatedDate: date.optional(),
    description: text.optional(),
    tags: z.preprocess((tags) => Array.isArray(tags) ? tags.flat() : tags, names(text)).default([]),
    categories: names(category).default([]),
    author: listOf(person).transform((people) => people.filter(Boolean).join(", ")).optional(),
    heroImage: text.optional(),
    heroAlt: text.default(""),
    draft: flag.default(false),
    featured: flag.default(false),
    comments: flag.default(true),
    slug: text.optional(),
    url: text.optional(),
    id: text.optional(),
    layout: text.optional(),
    lang: languageTag.optional(),
    aliases: listOf(text).default([]),
  });
}

/** The front matter keys that the builder knows, under their main names. */
export type Fields = z.output<ReturnType<typeof createSchema>>;

/** Known keys, with the spelling that the file used for each, and what is wrong with them. */
export interface FieldsResult {
  fields: Fields;
  keys: Partial<Record<keyof Fields, string>>;
  errors: (Problem & { key: string })[];
}

/** Finds the known keys under any of their names, and checks their values. */
export function readFields(literal: Data, path: string, timeZone: string): FieldsResult {
  const { values, keys } = gather(literal);
  // Jekyll alone separates names with spaces. Its posts have a dated file name and a layout.
  if (/(^|\/)\d{4}-\d\d?-\d\d?-[^/]+$/.test(path) && values.layout) {
    for (const field of ["tags", "categories"] as const) {
      const value = values[field];
      const isPlural = keys[field]?.toLowerCase() === field;
      if (isPlural && typeof value === "string" && !value.includes(",")) {
        values[field] = value.split(/\s+/);
      }
    }
  }
  const schema = schemas.getOrInsertComputed(timeZone, createSchema);
  const result = schema.safeParse(values);
  if (result.success) return { fields: result.data, keys, errors: [] };
  const errors = result.error.issues.map(({ path: [field], message }) => {
    const key = keys[field as keyof Fields]!;
    delete values[field as keyof Fields];
    return { key, message: `${key}: ${message}` };
  });
  return { fields: schema.parse(values), keys, errors };
}

type Gathered = { values: Partial<Record<keyof Fields, unknown>>; keys: FieldsResult["keys"] };

function gather(literal: Data): Gathered {
  // Zola keeps tags under [taxonomies], and a theme's keys under [extra].
  const { image, cover, author } = isRecord(literal.extra) ? literal.extra : {} as Data;
  const all = {
    image,
    cover,
    author,
    ...isRecord(literal.taxonomies) && literal.taxonomies,
    ...literal,
  };
  const written = new Map(
    Object.entries(all).filter(([, value]) => !isEmpty(value))
      .map(([key, value]) => [foldKey(key), { key, value }]),
  );
  const { values, keys }: Gathered = { values: {}, keys: {} };
  const set = (field: keyof Fields, key: string, value: unknown): void => {
    if (field in values || isEmpty(value)) return;
    values[field] = value;
    keys[field] = key;
  };
  for (const [field, spellings] of Object.entries(NAMES) as [keyof Fields, string[]][]) {
    for (const { key, value } of spellings.flatMap((name) => written.get(foldKey(name)) ?? [])) {
      if (field === "heroImage") {
        const [first] = [value].flat();
        set(
          field,
          key,
          isRecord(first)
            ? first.image ?? first.src ?? first.url ?? first.path
            : typeof first === "boolean"
            ? ""
            : first,
        );
        if (isRecord(first) && !written.has("heroalt")) set("heroAlt", key, first.alt);
      } else if (typeof value !== "boolean" || !["description", "url", "layout"].includes(field)) {
        // Themes use `summary: false` and the like as switches.
        set(field, key, value);
      }
    }
  }
  const published = written.get("published");
  if (published) {
    const asFlag = flag.safeParse(published.value);
    if (asFlag.data === false) values.draft = true;
    if (!asFlag.success) set("pubDate", published.key, published.value);
  }
  return { values, keys };
}
