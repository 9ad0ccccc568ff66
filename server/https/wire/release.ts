// Left to the garbage collector, some 30 MB of buffers pile up during a download or an upload.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const COLLECT_EVERY_BYTES = 1024 * 1024;

let uncollected = 0;
let collect: ((options: { type: "minor" }) => void) | undefined;

/** Frees a buffer that nothing else uses. */
export function release({ buffer, byteOffset, byteLength }: Uint8Array): void {
  // A part of a buffer may be a slice of Node's shared pool.
  const isWhole = byteOffset === 0 && byteLength === buffer.byteLength;
  if (isWhole && buffer instanceof ArrayBuffer && !buffer.detached) buffer.transfer(0);
}

/** Frees a buffer that was read, and now and then the encrypted copies that Deno made of such. */
export function releaseRead(bytes: Uint8Array): void {
  uncollected += bytes.length;
  release(bytes);
  if (uncollected < COLLECT_EVERY_BYTES) return;
  uncollected = 0;
  if (!collect) setFlagsFromString("--expose-gc");
  (collect ??= runInNewContext("gc"))({ type: "minor" });
}
