import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream";
import { createGzip } from "node:zlib";
import { type Bytes, encode, type Encoding } from "../../api/http/encoding.ts";
import { type Place, Spool } from "../../api/http/spool.ts";
import { readWhole, shorten, type StaticFile } from "./folder.ts";

/**
 * Compressed copies of the site's files, by the hash of their content, so that each version is
 * compressed once. What was read is hashed again, in case the file changed after it was looked at.
 */
export class CompressedCopies {
  readonly #spools: Record<Encoding, Spool>;
  readonly #underWay = new Map<string, Promise<Place | Bytes>>();

  constructor(folder?: string) {
    this.#spools = { br: new Spool(folder), gzip: new Spool(folder) };
  }

  /** A small file's compressed bytes. */
  of(file: StaticFile, encoding: Encoding): Bytes {
    const spool = this.#spools[encoding];
    const known = spool.find(file.hash);
    if (known) return spool.read(known);
    const plain = readWhole(file);
    const bytes = encode(plain, encoding);
    const hash = shorten(createHash("sha256").update(plain));
    // The file's own string where it will do, so that memory holds it once.
    spool.keep(hash === file.hash ? file.hash : hash, bytes);
    return bytes;
  }

  /** The place of a large file's gzipped copy, made bit by bit; or its bytes, if they were not kept. */
  ofLarge({ root, name, hash }: StaticFile): Place | Promise<Place | Bytes> {
    return this.#spools.gzip.find(hash) ??
      this.#underWay.getOrInsertComputed(
        hash,
        () => this.#gzip(root + name).finally(() => this.#underWay.delete(hash)),
      );
  }

  /** Part of a large file's copy. */
  read(start: number, length: number): Bytes {
    return this.#spools.gzip.read({ start, length });
  }

  async #gzip(path: string): Promise<Place | Bytes> {
    const hash = createHash("sha256");
    const plain = createReadStream(path).on("data", (piece) => hash.update(piece));
    const bytes = await buffer(pipeline(plain, createGzip(), () => {}));
    return this.#spools.gzip.keep(shorten(hash), bytes) ?? bytes;
  }
}
