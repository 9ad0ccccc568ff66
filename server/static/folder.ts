import { getMimeType, mimes } from "hono/utils/mime";
import { LRUCache } from "lru-cache";
import { createHash, type Hash } from "node:crypto";
import { relative, sep } from "node:path";
import type { Bytes } from "../../api/http/encoding.ts";
import { countGarbage } from "../../api/http/garbage.ts";
import { stat } from "../../common/stat.ts";

/** Larger files are streamed from disk. */
const MAX_WHOLE_BYTES = 512 * 1024;
const MAX_KNOWN_FILES = 30_000;

/** Change times are in whole seconds, so a file this fresh could change again under the same one. */
const SETTLE_MS = 2000;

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

/** One version of a file. A crawl makes one for each page of the archive, so it is kept small. */
export interface StaticFile {
  root: string;
  /** Decoded and under the site's base, such as `/blog/index.html`. */
  name: string;
  size: number;
  type: string;
  /** Of the content, so that it is the same on every machine and after every build. */
  hash: string;
  ino: number | null;
  /** When it last changed. NaN, which equals no time, while it has not settled. */
  changedAt: number;
  /** Only of a file that is kept after it has left the disk. */
  bytes?: Bytes;
  /** The number of the last answer that sent it. */
  lastAnswer: number;
}

export type Found = StaticFile | Promise<StaticFile> | undefined;

/** Files packed in the executable have no times, and never change. */
const changeTime = ({ ctime, mtime }: Deno.FileInfo): number => (ctime ?? mtime)?.getTime() ?? 0;

/** Changes whenever the file does. */
export function signatureOf(info: Deno.FileInfo | undefined): string {
  return info ? `${info.ino} ${info.size} ${info.mtime?.getTime()} ${changeTime(info)}` : "";
}

/** Whether a path has a dotfile, `..` or an empty segment in it. */
export function isHidden(path: string): boolean {
  return /\/\.(?!well-known(\/|$))|\/\/|[\\\0]/.test(path);
}

/** A finished SHA-256 as `StaticFile.hash`. */
export function shorten(hash: Hash): string {
  return hash.digest().toString("base64url", 0, 12);
}

/** Whether a file is too large to read in one go. */
export function isLarge({ size }: { size: number }): boolean {
  return size > MAX_WHOLE_BYTES;
}

/** A small file's bytes. */
export function readWhole({ bytes, root, name, size }: StaticFile): Bytes {
  countGarbage(size);
  return bytes ?? Deno.readFileSync(root + name);
}

async function hashLarge(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of (await Deno.open(path)).readable) hash.update(chunk);
  return shorten(hash);
}

/** The files under one folder. Each is compared with the disk whenever it is asked for. */
export class Folder {
  readonly #known = new LRUCache<string, StaticFile>({
    maxSize: MAX_KNOWN_FILES,
    sizeCalculation: () => 1,
  });
  readonly #hashing = new Map<StaticFile, Promise<StaticFile>>();

  /** `onVersion` hears of each version of a file when it is first found. */
  constructor(readonly root: string, private readonly onVersion?: (file: StaticFile) => void) {}

  /** The file at a decoded path such as `/blog/index.html`. Only a large one takes a promise. */
  find(name: string): Found {
    const known = this.#known.get(name);
    if (!known && isHidden(name)) return undefined;
    const info = stat(this.root + name);
    if (!info?.isFile) return undefined;
    if (
      known?.changedAt === changeTime(info) && known.size === info.size && known.ino === info.ino
    ) {
      return known.hash ? known : this.#hashing.get(known);
    }
    try {
      // Copied, because a piece of a string keeps all of it, here the whole URL, in memory.
      return this.#learn(structuredClone(name), info, known);
    } catch (error) {
      if (error instanceof Deno.errors.NotFound) return undefined;
      throw error;
    }
  }

  #learn(name: string, info: Deno.FileInfo, known?: StaticFile): Found {
    const [{ root }, { size, ino }] = [this, info];
    // A link may lead out of the folder, or to a dotfile.
    const target = relative(Deno.realPathSync(root), Deno.realPathSync(root + name));
    if (isHidden(`/${target.replaceAll(sep, "/")}`)) return undefined;
    const type = getMimeType(name, TYPES) ??
      (name.startsWith("/.well-known/") ? TYPES.txt : TYPES.bin);
    const changedAt = Math.abs(Date.now() - changeTime(info)) > SETTLE_MS ? changeTime(info) : NaN;
    const file = { root, name, size, type, hash: "", ino, changedAt, lastAnswer: -1e9 };
    if (isLarge(file)) return this.#learnLarge(file);
    file.hash = shorten(createHash("sha256").update(readWhole(file)));
    // Only touched, or not yet settled: what was made from it still holds.
    if (known?.hash === file.hash) return Object.assign(known, { ino, changedAt });
    this.#known.set(name, file);
    this.onVersion?.(file);
    return file;
  }

  #learnLarge(file: StaticFile): Promise<StaticFile> {
    const hashing = hashLarge(file.root + file.name).then((hash) => {
      file.hash = hash;
      this.onVersion?.(file);
      return file;
    }).finally(() => this.#hashing.delete(file));
    hashing.catch(() => this.#known.delete(file.name));
    this.#hashing.set(file, hashing);
    this.#known.set(file.name, file);
    return hashing;
  }
}
