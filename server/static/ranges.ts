const CHUNK_BYTES = 32 * 1024;

/** From `start` up to, but not including, `end`. */
export type Range = { start: number; end: number };

/** The one range asked for. Several, or a malformed one, get the whole file. */
export function rangeOf(header: string, size: number): Range | "unsatisfiable" | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header) ?? [];
  if ((!first && !last) || (first && last && Number(last) < Number(first))) return undefined;
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  const end = first && last ? Math.min(size, Number(last) + 1) : size;
  return start < size ? { start, end } : "unsatisfiable";
}

/** Streams a range as fast as its reader takes it. `read` gives nothing at an early end. */
export function streamPieces(
  { start, end }: Range,
  read: (at: number, length: number) => Uint8Array | Promise<Uint8Array>,
  close?: () => void,
): ReadableStream<Uint8Array> {
  let at = start;
  return new ReadableStream({
    async pull(controller): Promise<void> {
      const piece = await Promise.try(read, at, Math.min(end - at, CHUNK_BYTES))
        .catch(() => new Uint8Array());
      if (piece.length > 0) controller.enqueue(piece);
      at += piece.length || end - at;
      if (at < end) return;
      close?.();
      controller.close();
    },
    cancel: close,
  }, { highWaterMark: 0 });
}

/** Streams a range of a file. */
export function streamFile(path: string, range: Range): ReadableStream<Uint8Array> {
  const file = Deno.openSync(path);
  file.seekSync(range.start, Deno.SeekMode.Start);
  async function readOn(_: number, length: number): Promise<Uint8Array> {
    const piece = new Uint8Array(length);
    return piece.subarray(0, await file.read(piece) ?? 0);
  }
  return streamPieces(range, readOn, () => file.close());
}
