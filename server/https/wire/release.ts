/**
 * Frees a buffer that nothing else uses. Left to the garbage collector, some 30 MB of them pile up
 * during a download or an upload.
 */
export function release({ buffer, byteOffset, byteLength }: Uint8Array): void {
  // A part of a buffer may be a slice of Node's shared pool.
  const isWhole = byteOffset === 0 && byteLength === buffer.byteLength;
  if (isWhole && buffer instanceof ArrayBuffer && !buffer.detached) buffer.transfer(0);
}
