// V8 collects when its own heap fills, and buffers lie outside that: 30 MB of dead ones pile up
// during a crawl or an upload. So code that makes many says so here.

const COLLECT_EVERY_BYTES = 1024 * 1024;

// From `--expose-gc`. The one that `node:vm` can give ignores its options, and is 50 times slower.
const { gc } = globalThis as { gc?: (options: { type: "minor" }) => void };

let uncollected = 0;

/** Counts bytes of short-lived buffers, and now and then has the young ones collected. */
export function countGarbage(bytes: number): void {
  uncollected += bytes;
  if (uncollected < COLLECT_EVERY_BYTES) return;
  uncollected = 0;
  gc?.({ type: "minor" });
}
