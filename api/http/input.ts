import * as z from "zod";
import { normalizePostId } from "../../common/post-id.ts";
import { MAX_POST_ID_LENGTH } from "../../common/url-post-id.ts";
import { ApiError } from "../errors.ts";

// Messages here complete a sentence that starts with the field's name.

function string(): z.ZodString {
  return z.string({ error: ({ input }) => input == null ? "is required" : "must be a string" })
    .refine((value) => value.isWellFormed(), "must be valid Unicode");
}

/** No character takes more UTF-16 units than this, however it is spelled before composing. */
const MAX_UNITS_PER_CHARACTER = 4;

/**
 * Text of `min` to `max` characters once `tidy` has been applied. The raw text is measured first:
 * normalising a run of combining marks takes time by the square of its length.
 */
function ofLength(
  schema: z.ZodString,
  min: number,
  max: number,
  tidy = (value: string): string => value,
): z.ZodString {
  const error = `must be ${min > 0 ? `${min} to` : "at most"} ${max} characters long`;
  const mayFit = (value: string): boolean => value.length <= max * MAX_UNITS_PER_CHARACTER;
  return schema.refine(mayFit, { error, abort: true }).overwrite(tidy).refine((value) => {
    const { length } = [...value];
    return length >= min && length <= max;
  }, { error, abort: true });
}

/** Text taken exactly as typed, such as a password. */
export function verbatim(min: number, max: number): z.ZodString {
  return ofLength(string(), min, max);
}

/** Text of any number of lines. Forms send CRLF, which counts as one character. */
export function paragraphs(min: number, max: number): z.ZodString {
  return ofLength(string(), min, max, (value) => value.replaceAll("\r\n", "\n"))
    .refine((value) => !value.includes("\0"), "must not contain NUL characters");
}

/** One trimmed line, without characters that could break or reorder the text around it. */
export function line(min: number, max: number): z.ZodString {
  return ofLength(string().trim(), min, max, (value) => value.normalize("NFC")).refine(
    (value) => !/[\p{Cc}\p{Zl}\p{Zp}\u202A-\u202E\u2066-\u2069]/u.test(value),
    "must not contain control characters",
  );
}

/** Whether text shows anything. */
export function isVisible(text: string): boolean {
  return /[^\s\p{Default_Ignorable_Code_Point}\p{Cc}]/u.test(text);
}

/** A post id, in its stored form. */
export const postId = line(1, MAX_POST_ID_LENGTH).overwrite(normalizePostId)
  .refine(isVisible, "must not be blank");

/** Input that names a post and nothing else. */
export const postInput = z.object({ post_id: postId });

/** A switch that may be left out. */
export const flag = z.boolean("must be true or false").optional();

/** Checks `input`, or throws a 400 that names the first bad field. */
export function parse<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  if (path.length === 0) throw new ApiError("invalid_input", "The body must be a JSON object.");
  const field = String(path[0]);
  throw new ApiError("invalid_input", `${field} ${message}.`, { field });
}

/** The id in a route such as `/comments/:id`. */
export function parseId(value: unknown): number {
  if (/^\d{1,15}$/.test(String(value))) return Number(value);
  throw new ApiError("invalid_input", "id must be a whole number.", { field: "id" });
}

/** A page number or size, at most `max`; anything but a positive whole number gives `fallback`. */
export function positiveOr(value: unknown, fallback: number, max = 1e9): number {
  return /^0*[1-9]\d*$/.test(String(value)) ? Math.min(Number(value), max) : fallback;
}
