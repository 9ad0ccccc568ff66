import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream";
import { createGzip } from "node:zlib";
import { type Bytes, encode, type Encoding } from "../../api/http/encoding.ts";
import { messageOf } from "../../common/errors.ts";
import { log } from "../../common/log.ts";
import { readWhole, shorten, type StaticFile } from "./folder.ts";

/** Past either, the copies of files that are long gone are dropped, with all the others. */
const MAX_COPIES = 40_000;
const MAX_BYTES = 256 * 1024 * 1024;

/** Where one copy lies in the scratch file. */
export interface Copy {
  start: number;
  length: number;
}

/**
 * Compressed copies of the site's files, by the hash of their content, so that each version is
 * compressed once. An archive's worth would not fit in memory, so they lie end to end in one file.
 * That has no name, and goes with the process however it ends.
 */
export class CompressedCopies {
  readonly #copies = { br: new Map<string, Copy>(), gzip: new Map<string, Copy>() };
  readonly #underWay = new Map<string, Promise<Copy | Bytes>>();
  #file?: Deno.FsFile;
  /** Places count on from one filling of the file to the next, so an old one is never misread. */
  #firstPlace = 0;
  #nextPlace = 0;
  #warned = false;

  /** `folder` takes the scratch file; without one, the system's temporary folder does. */
  constructor(private readonly folder?: string) {}

  /** A small file's compressed bytes. */
  of(file: StaticFile, encoding: Encoding): Bytes {
    const known = this.#copies[encoding].get(file.hash);
    if (known) return this.read(known.start, known.length);
    const plain = readWhole(file);
    const bytes = encode(plain, encoding);
    // Hashed again, in case the file has changed since it was looked at.
    this.#keep(shorten(createHash("sha256").update(plain)), encoding, bytes);
    return bytes;
  }

  /** A large file's gzipped copy, made bit by bit; or its bytes, if they could not be kept. */
  ofLarge({ path, hash }: StaticFile): Copy | Promise<Copy | Bytes> {
    return this.#copies.gzip.get(hash) ??
      this.#underWay.getOrInsertComputed(
        hash,
        () => this.#gzip(path).finally(() => this.#underWay.delete(hash)),
      );
  }

  /** Part of a copy. Throws if that has been dropped since. */
  read(start: number, length: number): Bytes {
    const bytes = new Uint8Array(length);
    this.#file!.seekSync(start - this.#firstPlace, Deno.SeekMode.Start);
    if (this.#file!.readSync(bytes) !== length) throw new Error("A compressed copy is cut short");
    return bytes;
  }

  async #gzip(path: string): Promise<Copy | Bytes> {
    const hash = createHash("sha256");
    const plain = createReadStream(path).on("data", (piece) => hash.update(piece));
    const bytes = await buffer(pipeline(plain, createGzip(), () => {}));
    return this.#keep(shorten(hash), "gzip", bytes) ?? bytes;
  }

  #keep(hash: string, encoding: Encoding, bytes: Bytes): Copy | undefined {
    try {
      const file = this.#file ??= this.#create();
      const { br, gzip } = this.#copies;
      if (br.size + gzip.size >= MAX_COPIES || this.#nextPlace - this.#firstPlace > MAX_BYTES) {
        br.clear();
        gzip.clear();
        this.#firstPlace = this.#nextPlace;
        file.truncateSync();
      }
      file.seekSync(this.#nextPlace - this.#firstPlace, Deno.SeekMode.Start);
      for (let done = 0; done < bytes.length;) done += file.writeSync(bytes.subarray(done));
    } catch (error) {
      if (!this.#warned) {
        log("warn", "Could not keep a compressed page, so serving is slower", {
          error: messageOf(error),
        });
      }
      this.#warned = true;
      return undefined;
    }
    const copy = { start: this.#nextPlace, length: bytes.length };
    this.#nextPlace += bytes.length;
    this.#copies[encoding].set(hash, copy);
    return copy;
  }

  #create(): Deno.FsFile {
    const path = Deno.makeTempFileSync({ dir: this.folder, prefix: ".novablog-compressed-" });
    const file = Deno.openSync(path, { read: true, write: true });
    Deno.removeSync(path);
    return file;
  }
}
