// V8 collects when its own heap fills, and buffers lie outside that: 30 MB of dead ones pile up
// during a crawl or an upload. So code that makes many says so here.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const COLLECT_EVERY_BYTES = 1024 * 1024;

let uncollected = 0;
let collect: ((options: { type: "minor" }) => void) | undefined;

/** Counts bytes of short-lived buffers, and now and then has the young ones collected. */
export function countGarbage(bytes: number): void {
  uncollected += bytes;
  if (uncollected < COLLECT_EVERY_BYTES) return;
  uncollected = 0;
  if (!collect) setFlagsFromString("--expose-gc");
  (collect ??= runInNewContext("gc"))({ type: "minor" });
}
