// Queries run on the thread that serves pages, so long work is done in short steps.
import { setTimeout } from "node:timers/promises";

/** How many rows one write changes. SQLite rewrites a whole comment to change any of it. */
export const WRITE_ROWS = 50;

/** Goes between two steps. Deno takes no request between two `setImmediate`s, so this is a timer. */
export function serveOthers(): Promise<void> {
  return setTimeout(1);
}
