import { getMimeType, mimes } from "hono/utils/mime";
import { LRUCache } from "lru-cache";
import { createHash, type Hash } from "node:crypto";
import { join, relative, sep } from "node:path";
import type { Bytes } from "../../api/http/encoding.ts";
import { stat } from "../../common/stat.ts";

/** Larger files are streamed from disk. */
const MAX_WHOLE_BYTES = 512 * 1024;
const MAX_KNOWN_FILES = 30_000;

/** File times are coarse, so a file written this recently could change again under the same ones. */
const SETTLE_MS = 50;

/** The site's manifest is compared with the disk at most this often. */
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

/** One version of a file. */
export interface StaticFile {
  /** Decoded and under the site's base, such as `/blog/index.html`. */
  name: string;
  path: string;
  size: number;
  type: string;
  /** Of the content, so that it is the same on every machine and after every build. */
  hash: string;
  /** Only of a file that is kept after it has left the disk. */
  bytes?: Bytes;
  /** The number of the last answer that sent it. */
  lastAnswer: number;
}

interface Entry {
  file: StaticFile | Promise<StaticFile>;
  path: string;
  /** Empty while the file has not settled. */
  signature: string;
}

/** Changes whenever the file does. Files packed in the executable have no times, and never change. */
export function signatureOf(info: Deno.FileInfo | undefined): string {
  return info ? `${info.ino} ${info.size} ${info.mtime?.getTime()} ${info.ctime?.getTime()}` : "";
}

/** Whether a path has a dotfile, `..` or an empty segment in it. */
export function isHidden(path: string): boolean {
  return /\/\.(?!well-known(\/|$))|\/\/|[\\\0]/.test(path);
}

/** A finished SHA-256 as `StaticFile.hash`. */
export function shorten(hash: Hash): string {
  return hash.digest("base64url").slice(0, 16);
}

/** Whether a file is too large to read in one go. */
export function isLarge({ size }: { size: number }): boolean {
  return size > MAX_WHOLE_BYTES;
}

/** A small file's bytes. */
export function readWhole({ bytes, path }: StaticFile): Bytes {
  return bytes ?? Deno.readFileSync(path);
}

function describe(name: string, path: string, info: Deno.FileInfo): Entry["file"] {
  const type = getMimeType(name, TYPES) ??
    (name.startsWith("/.well-known/") ? TYPES.txt : TYPES.bin);
  const hash = createHash("sha256");
  const described = (): StaticFile => (
    { name, path, size: info.size, type, hash: shorten(hash), lastAnswer: -1e9 }
  );
  if (!isLarge(info)) {
    hash.update(Deno.readFileSync(path));
    return described();
  }
  return Deno.open(path).then(async ({ readable }) => {
    for await (const chunk of readable) hash.update(chunk);
    return described();
  });
}

/** The files under one folder. Each is compared with the disk whenever it is asked for. */
export class Folder {
  readonly #known = new LRUCache<string, Entry>({
    maxSize: MAX_KNOWN_FILES,
    sizeCalculation: () => 1,
  });

  /** `onVersion` hears of each version of a file when it is first found. */
  constructor(readonly root: string, private readonly onVersion?: (file: StaticFile) => void) {}

  /** The file at a decoded path such as `/blog/index.html`. Only a large one takes a promise. */
  find(name: string): StaticFile | Promise<StaticFile> | undefined {
    const known = this.#known.get(name);
    if (!known && isHidden(name)) return undefined;
    const path = known?.path ?? join(this.root, name);
    const info = stat(path);
    if (!info?.isFile) return undefined;
    if (known?.signature === signatureOf(info)) return known.file;
    try {
      // Copied, because a piece of a string keeps all of it, here the whole URL, in memory.
      return this.#learn(structuredClone(name), structuredClone(path), info);
    } catch (error) {
      if (error instanceof Deno.errors.NotFound) return undefined;
      throw error;
    }
  }

  #learn(name: string, path: string, info: Deno.FileInfo): Entry["file"] | undefined {
    // A link may lead out of the folder, or to a dotfile.
    const target = relative(Deno.realPathSync(this.root), Deno.realPathSync(path));
    if (isHidden(`/${target.replaceAll(sep, "/")}`)) return undefined;
    const settled = !info.ctime || Math.abs(Date.now() - info.ctime.getTime()) > SETTLE_MS;
    const file = describe(name, path, info);
    const entry = { file, path, signature: settled ? signatureOf(info) : "" };
    if (file instanceof Promise) {
      file.then((read) => {
        entry.file = read;
        this.onVersion?.(read);
      }, () => this.#known.delete(name));
    } else {
      this.onVersion?.(file);
    }
    this.#known.set(name, entry);
    return file;
  }
}
