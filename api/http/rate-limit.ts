import { LRUCache } from "lru-cache";
import { ApiError } from "../errors.ts";

const MINUTE = 60_000;

// Limits by address leave room for a classroom. None is keyed by account alone before sign-in,
// or a stranger could lock its owner out.
const RULES = {
  writesByAddress: { limit: 600, windowMs: MINUTE },
  guessesByAddressAndName: { limit: 10, windowMs: 15 * MINUTE },
  guessesByAddress: { limit: 100, windowMs: 15 * MINUTE },
  guessesByAccount: { limit: 10, windowMs: 15 * MINUTE },
  registrationsByAddress: { limit: 60, windowMs: 10 * MINUTE },
  commentsByAccount: { limit: 20, windowMs: MINUTE },
  guestCommentsByAddress: { limit: 40, windowMs: 10 * MINUTE },
  likesByLiker: { limit: 120, windowMs: MINUTE },
  resetsByAddress: { limit: 40, windowMs: 60 * MINUTE },
  resetsByEmail: { limit: 5, windowMs: 60 * MINUTE },
  exportsByAccount: { limit: 10, windowMs: 10 * MINUTE },
};

export type RateRule = keyof typeof RULES;

/** Counts attempts in fixed windows, for a bounded number of clients. */
export class RateLimiter {
  readonly #windows = new LRUCache<string, { used: number; endsAt: number }>({
    maxSize: 2_000_000,
    sizeCalculation: (_, key) => 100 + key.length,
  });

  constructor(private readonly enabled: boolean) {}

  /** Counts one attempt or throws a 429. The result takes the attempt back. */
  spend(rule: RateRule, client: string | number): () => void {
    if (!this.enabled) return () => {};
    const { limit, windowMs } = RULES[rule];
    const key = `${rule} ${client}`;
    const known = this.#windows.get(key);
    const window = known && known.endsAt > Date.now()
      ? known
      : { used: 0, endsAt: Date.now() + windowMs };
    if (window !== known) this.#windows.set(key, window);
    if (window.used >= limit) {
      const retryAfter = Math.ceil((window.endsAt - Date.now()) / 1000);
      throw new ApiError("rate_limited", `Too many attempts. Try again in ${retryAfter} seconds.`, {
        retryAfter,
      });
    }
    window.used++;
    return () => window.used--;
  }
}
