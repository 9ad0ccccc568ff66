// Left to the garbage collector, some 30 MB of buffers pile up during a download or an upload.
import { countGarbage } from "../../../api/http/garbage.ts";

/** Frees a buffer that nothing else uses. */
export function release({ buffer, byteOffset, byteLength }: Uint8Array): void {
  // A part of a buffer may be a slice of Node's shared pool.
  const isWhole = byteOffset === 0 && byteLength === buffer.byteLength;
  if (isWhole && buffer instanceof ArrayBuffer && !buffer.detached) buffer.transfer(0);
}

/** Frees a buffer that was read, and now and then the encrypted copies that Deno made of such. */
export function releaseRead(bytes: Uint8Array): void {
  const { length } = bytes;
  release(bytes);
  countGarbage(length);
}
