import { createHash, randomUUID } from "node:crypto";
import { ApiError } from "../errors.ts";
import { RATE_RULES, type RateRule } from "./rate-rules.ts";

const SLOTS = 16_384;
const SLOTS_TRIED = 8;

/** One rule's windows, in 256 KB. A slot holds a hash of its client, however long their name. */
class Windows {
  readonly clients = new Uint32Array(SLOTS);
  readonly used = new Uint32Array(SLOTS);
  readonly endsAt = new Float64Array(SLOTS);

  /**
   * The slot of a client's open window. None is dropped before it ends, so a flood frees nobody:
   * a newcomer who finds no room shares a stranger's window.
   */
  slotOf(hash: DataView, windowMs: number): number {
    const [start, client, now] = [hash.getUint32(0), hash.getUint32(4), Date.now()];
    let free: number | undefined;
    for (let step = 0; step < SLOTS_TRIED; step++) {
      const slot = (start + step) % SLOTS;
      if (this.endsAt[slot] <= now) free ??= slot;
      else if (this.clients[slot] === client) return slot;
    }
    if (free === undefined) return start % SLOTS;
    this.clients[free] = client;
    this.used[free] = 0;
    this.endsAt[free] = now + windowMs;
    return free;
  }
}

/** Counts attempts in fixed windows, in fixed memory. */
export class RateLimiter {
  readonly #windows: Partial<Record<RateRule, Windows>> = {};
  /** Keeps anyone from choosing names that crowd a victim's slots. */
  readonly #salt = randomUUID();

  constructor(private readonly enabled: boolean) {}

  /** Counts one attempt or throws a 429. The result takes the attempt back. */
  spend(rule: RateRule, client: string | number): () => void {
    if (!this.enabled) return () => {};
    const { limit, windowMs } = RATE_RULES[rule];
    const windows = this.#windows[rule] ??= new Windows();
    const hash = createHash("sha256").update(this.#salt + client).digest();
    const slot = windows.slotOf(new DataView(hash.buffer, hash.byteOffset), windowMs);
    const endsAt = windows.endsAt[slot];
    if (windows.used[slot] >= limit) {
      const retryAfter = Math.ceil((endsAt - Date.now()) / 1000);
      throw new ApiError("rate_limited", `Too many attempts. Try again in ${retryAfter} seconds.`, {
        retryAfter,
      });
    }
    windows.used[slot]++;
    return () => {
      if (windows.endsAt[slot] === endsAt) windows.used[slot]--;
    };
  }
}
