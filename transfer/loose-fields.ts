import * as z from "zod";
import { isoTime } from "./foreign-comments.ts";

// Comment systems run on many databases, and each exports a field in its own way.

/** A string, a number, or nothing, as text. */
export const text = z.union([z.string(), z.number()], "expected text").nullish()
  .transform((value) => String(value ?? "").replaceAll("\0", "").toWellFormed());

/** Text that must be there, even if empty. */
export const body = z.string("expected the comment's text").transform((value) => text.parse(value));

/** True for `true`, `"true"`, `1` and `"1"`. */
export const flag = z.unknown().optional().transform((value) => /^(true|1)$/i.test(String(value)));

function toTime(value: unknown): string | undefined {
  // MongoDB and LeanCloud wrap it, as in `{ "$date": … }` and `{ "iso": … }`.
  if (value && typeof value === "object") return Object.values(value).map(toTime).find(Boolean);
  if (!/^\d+(\.\d+)?$/.test(String(value))) return isoTime(String(value));
  const milliseconds = Number(value) < 1e11 ? Number(value) * 1000 : Number(value);
  return milliseconds > 0 && milliseconds < 1e14 ? new Date(milliseconds).toISOString() : undefined;
}

/** A date and time, or seconds or milliseconds since 1970, in ISO form. */
export const time = z.unknown().optional().transform(toTime);
