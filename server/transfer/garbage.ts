import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const ALLOWED_GROWTH_BYTES = 24 * 1024 * 1024;
const CHECK_EVERY_MS = 50;

let collect: (() => void) | undefined;
let liveBytes = getHeapStatistics().used_heap_size;
let checkedAt = 0;

/**
 * Collects garbage once the heap has grown by a fixed amount. Left alone, V8 lets it reach several
 * times what is in use, which is more than a small host has.
 */
export function limitGarbage(): void {
  if (performance.now() - checkedAt < CHECK_EVERY_MS) return;
  checkedAt = performance.now();
  if (getHeapStatistics().used_heap_size < liveBytes + ALLOWED_GROWTH_BYTES) return;
  if (!collect) setFlagsFromString("--expose-gc");
  (collect ??= runInNewContext("gc") as () => void)();
  liveBytes = getHeapStatistics().used_heap_size;
}
