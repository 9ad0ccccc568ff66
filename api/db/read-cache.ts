import { LRUCache } from "lru-cache";
import { EncodedBody } from "../http/encoded-body.ts";
import type { Database } from "./database.ts";

const MAX_AGE_MS = 500;
const MAX_BYTES = 2 * 1024 * 1024;

interface Entry {
  body: EncodedBody;
  writeCount: number;
  readAt: number;
}

/**
 * Answers that are the same for everybody. Any write by this process outdates them all, so none
 * can be forgotten; another process's writes show when an answer expires.
 */
export class ReadCache {
  readonly #entries = new LRUCache<string, Entry>({
    max: 200,
    maxSize: MAX_BYTES,
    sizeCalculation: ({ body }) => body.size,
  });

  constructor(private readonly db: Database) {}

  /** The JSON of `read()`, or of a recent call with the same key. */
  async json(key: string, read: () => Promise<unknown>): Promise<EncodedBody> {
    const { writeCount } = this.db;
    const readAt = performance.now();
    const entry = this.#entries.get(key);
    if (entry?.writeCount === writeCount && readAt - entry.readAt < MAX_AGE_MS) return entry.body;
    const body = new EncodedBody(new TextEncoder().encode(JSON.stringify(await read())));
    this.#entries.set(key, { body, writeCount, readAt });
    return body;
  }
}
