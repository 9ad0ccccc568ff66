import { messageOf } from "../../common/errors.ts";
import { log } from "../../common/log.ts";
import type { Bytes } from "./encoding.ts";
import { countGarbage } from "./garbage.ts";

/** Past either, all that is kept is dropped, and with it whatever nobody will ask for again. */
const MAX_KEYS = 30_000;
const MAX_BYTES = 256 * 1024 * 1024;

/** Where some bytes lie in a spool. */
export interface Place {
  start: number;
  length: number;
}

/**
 * Bytes that took work to make, by key. An archive's worth would not fit in memory, so they lie end
 * to end in one file. That has no name, and goes with the process however it ends.
 */
export class Spool {
  readonly #places = new Map<string, Place>();
  #file?: Deno.FsFile;
  /** Places count on from one filling of the file to the next, so an old one is never misread. */
  #first = 0;
  #next = 0;
  #warned = false;

  /** `folder` takes the file; without one, the system's temporary folder does. */
  constructor(private readonly folder?: string) {}

  find(key: string): Place | undefined {
    return this.#places.get(key);
  }

  /** The bytes at a place, or at part of one. Throws if they have been dropped since. */
  read({ start, length }: Place): Bytes {
    // An answer makes a copy of its own.
    countGarbage(2 * length);
    const bytes = new Uint8Array(length);
    if (start < this.#first) throw new Error("A kept answer has been dropped");
    this.#file!.seekSync(start - this.#first, Deno.SeekMode.Start);
    if (this.#file!.readSync(bytes) !== length) throw new Error("A kept answer is cut short");
    return bytes;
  }

  /** Gives nothing if the disk will not take them, which costs only speed. */
  keep(key: string, bytes: Bytes): Place | undefined {
    try {
      this.#append(bytes);
    } catch (error) {
      if (!this.#warned) {
        log("warn", "Could not keep a compressed answer", { error: messageOf(error) });
      }
      this.#warned = true;
      return undefined;
    }
    const place = { start: this.#next, length: bytes.length };
    this.#next += bytes.length;
    this.#places.set(key, place);
    return place;
  }

  #append(bytes: Bytes): void {
    const file = this.#file ??= this.#create();
    if (this.#places.size >= MAX_KEYS || this.#next - this.#first > MAX_BYTES) {
      this.#places.clear();
      this.#first = this.#next;
      file.truncateSync();
    }
    file.seekSync(this.#next - this.#first, Deno.SeekMode.Start);
    for (let done = 0; done < bytes.length;) done += file.writeSync(bytes.subarray(done));
  }

  #create(): Deno.FsFile {
    const path = Deno.makeTempFileSync({ dir: this.folder, prefix: ".novablog-spool-" });
    const file = Deno.openSync(path, { read: true, write: true });
    Deno.removeSync(path);
    return file;
  }
}
