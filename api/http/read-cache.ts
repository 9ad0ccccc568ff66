import { LRUCache } from "lru-cache";
import type { Database } from "../../db/database.ts";
import { ReusableResponse, weightOf } from "./reusable-response.ts";
import { API_HEADERS } from "./security-headers.ts";

const MAX_AGE_MS = 500;
const MAX_BYTES = 1024 * 1024;
const HEADERS = { ...API_HEADERS, "Content-Type": "application/json" };

interface Entry {
  answer: ReusableResponse;
  writeCount: number;
  readAt: number;
}

/**
 * Recent answers to reads. Any write by this process outdates them all, so none can be forgotten;
 * another process's writes show when an answer expires.
 */
export class ReadCache {
  readonly #entries = new LRUCache<string, Entry>({
    maxSize: MAX_BYTES,
    sizeCalculation: ({ answer }) => weightOf(answer.bytes.length),
  });

  constructor(private readonly db: Database) {}

  /** Answers with the JSON of `read()`. `key` must name all that it depends on, the asker too. */
  async json(request: Request, key: string, read: () => Promise<unknown>): Promise<Response> {
    const { writeCount } = this.db;
    const readAt = performance.now();
    let entry = this.#entries.get(key);
    if (entry?.writeCount !== writeCount || readAt - entry.readAt > MAX_AGE_MS) {
      const bytes = new TextEncoder().encode(JSON.stringify(await read()));
      // Brotli takes twice as long, which an answer this short-lived does not earn back.
      entry = { answer: new ReusableResponse(bytes, HEADERS, ["gzip", "br"]), writeCount, readAt };
      this.#entries.set(key, entry);
    }
    return entry.answer.for(request);
  }
}
