import { digest } from "../files.ts";
import { decodeText } from "./decode.ts";
import type { Head } from "./head.ts";
import type { Reading } from "./reading.ts";
import { splitFrontMatter } from "./split.ts";

/** A file's front matter, and what it was read from. */
export interface CachedHead {
  /** Of the file's bytes. */
  hash: string;
  /** Of the text of its front matter. */
  headHash: string;
  head: Head;
}

let parsers: Promise<typeof import("./head.ts")> | undefined;

/** Reads a file's front matter. The parsers are slow to load, so an edit of the body leaves them be. */
export async function cachedHead(
  file: string,
  path: string,
  { cache, fingerprints, settings }: Reading,
): Promise<CachedHead> {
  const bytes = Deno.readFileSync(file);
  const hash = digest(bytes);
  const key = `head ${fingerprints.markdown} ${path}`;
  const earlier = cache.get<CachedHead>(key);
  if (earlier?.hash === hash) return earlier;

  const { text, guess } = decodeText(bytes);
  const parts = splitFrontMatter(text);
  const headHash = digest(JSON.stringify([parts.head, guess]));
  if (earlier?.headHash === headHash) return cache.set(key, { ...earlier, hash });
  const { readHead } = await (parsers ??= import("./head.ts"));
  const head = readHead(parts, { file, path, guess }, settings.timeZone);
  return cache.set(key, { hash, headHash, head });
}
