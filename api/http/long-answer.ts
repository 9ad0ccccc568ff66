import type { AppContext } from "../services.ts";
import { chooseEncoding, encode } from "./encoding.ts";

const LONG = 128 * 1024;

/** Answers with text that may be long, which Deno would compress three times as slowly. */
export function longAnswer(c: AppContext, text: string, type: string): Response {
  c.header("Content-Type", type);
  const gzip = text.length > LONG &&
    chooseEncoding(c.req.header("accept-encoding") ?? "", ["gzip"]);
  if (!gzip) return c.body(text);
  c.header("Content-Encoding", gzip);
  c.header("Vary", "Accept-Encoding", { append: true });
  return c.body(encode(new TextEncoder().encode(text), gzip, true));
}

/** `longAnswer` for JSON. */
export function longJson(c: AppContext, value: unknown): Response {
  return longAnswer(c, JSON.stringify(value), "application/json");
}
