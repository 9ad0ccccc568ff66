import { getMimeType, mimes } from "hono/utils/mime";
import { LRUCache } from "lru-cache";
import { createHash, type Hash } from "node:crypto";
import { join, relative, sep } from "node:path";
import { weightOf } from "../../api/http/reusable-response.ts";
import { stat } from "../../common/stat.ts";

/** Larger files are streamed from disk. */
const MAX_HELD_BYTES = 512 * 1024;
const CACHE_BYTES = 4 * 1024 * 1024;

/** A busy file is compared with the disk at most this often. */
export const RECHECK_MS = 1;

const TYPES: Record<string, string> = {
  ...mimes,
  atom: "application/atom+xml; charset=utf-8",
  rss: "application/rss+xml; charset=utf-8",
  xsl: "application/xml; charset=utf-8",
  md: "text/markdown; charset=utf-8",
  vtt: "text/vtt; charset=utf-8",
  flac: "audio/flac",
  m4a: "audio/mp4",
  wav: "audio/wav",
  m4v: "video/mp4",
  mov: "video/quicktime",
};

/** A file as it was when last looked at. */
export interface StaticFile {
  path: string;
  size: number;
  type: string;
  /** Of the content, so that it is the same on every machine and after every build. */
  hash: string;
  /** Absent for a file too large to hold. */
  bytes?: Uint8Array<ArrayBuffer>;
}

interface Entry {
  file: StaticFile | Promise<StaticFile>;
  size: number;
  signature: string;
  checkedAt: number;
}

/** Changes whenever the file does. Files packed in the executable have no times, and never change. */
export function signatureOf(info: Deno.FileInfo | undefined): string {
  return info ? `${info.ino} ${info.size} ${info.mtime?.getTime()} ${info.ctime?.getTime()}` : "";
}

/** Whether a path has a dotfile, `..` or an empty segment in it. */
export function isHidden(path: string): boolean {
  return /\/\.(?!well-known(\/|$))|\/\/|[\\\0]/.test(path);
}

const shorten = (hash: Hash): string => hash.digest("base64url").slice(0, 16);

function readFile(path: string, name: string, size: number): StaticFile | Promise<StaticFile> {
  const type = getMimeType(name, TYPES) ??
    (name.startsWith("/.well-known/") ? TYPES.txt : TYPES.bin);
  const hash = createHash("sha256");
  if (size <= MAX_HELD_BYTES) {
    const bytes = Deno.readFileSync(path);
    return { path, size: bytes.length, type, hash: shorten(hash.update(bytes)), bytes };
  }
  return Deno.open(path).then(async ({ readable }) => {
    for await (const chunk of readable) hash.update(chunk);
    return { path, size, type, hash: shorten(hash) };
  });
}

/** The files under one folder, with the busiest held in memory. */
export class Folder {
  readonly #cache = new LRUCache<string, Entry>({
    maxSize: CACHE_BYTES,
    sizeCalculation: ({ size }) => weightOf(size <= MAX_HELD_BYTES ? size : 0),
  });

  constructor(readonly root: string) {}

  /** The file at a decoded path such as `/blog/index.html`. Only a large one takes a promise. */
  find(name: string): StaticFile | Promise<StaticFile> | undefined {
    const cached = this.#cache.get(name);
    const checkedAt = performance.now();
    if (cached && checkedAt - cached.checkedAt < RECHECK_MS) return cached.file;
    const info = isHidden(name) ? undefined : stat(join(this.root, name));
    if (!info?.isFile) return undefined;
    const signature = signatureOf(info);
    if (cached?.signature === signature) {
      cached.checkedAt = checkedAt;
      return cached.file;
    }
    try {
      const path = Deno.realPathSync(join(this.root, name));
      // A link may lead out of the folder, or to a dotfile.
      const target = relative(Deno.realPathSync(this.root), path).replaceAll(sep, "/");
      if (isHidden(`/${target}`)) return undefined;
      const file = readFile(path, name, info.size);
      if (file instanceof Promise) file.catch(() => this.#cache.delete(name));
      this.#cache.set(name, { file, size: info.size, signature, checkedAt });
      return file;
    } catch (error) {
      if (error instanceof Deno.errors.NotFound) return undefined;
      throw error;
    }
  }
}
