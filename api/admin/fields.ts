import * as z from "zod";
import { line } from "../http/input.ts";

/** A query parameter, which a form sends empty when it is not set. */
export function optional<Schema extends z.ZodType>(
  schema: Schema,
): z.ZodType<z.output<Schema> | undefined> {
  return z.preprocess((value) => value || undefined, schema.optional());
}

/** One of a few words. */
export function oneOf<const Word extends string>(words: readonly Word[]): z.ZodType<Word> {
  return z.enum(words, `must be one of ${words.join(", ")}`);
}

/** The `next` of an earlier answer. */
export const cursor = optional(
  z.string().regex(/^[^_\p{Cc}]{1,40}_\d{1,15}$/u, "must be the `next` of an earlier answer"),
);

/** What to search for. Pasted text may hold tabs and line breaks. */
export const searchText = optional(
  z.string().overwrite((text) => text.replace(/\s/g, " "))
    .pipe(line(0, 200)),
);

/** When the admin's page was opened, as the database stores times. */
export const seenAt = z.iso.datetime({ offset: true, error: "must be a time in ISO 8601" })
  .transform((time) => new Date(time).toISOString()).optional();
