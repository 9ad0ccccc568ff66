import { LRUCache } from "lru-cache";
import type { Database } from "../../db/database.ts";
import { chooseEncoding, encode, type Encoding, isCompressible } from "./encoding.ts";
import { ReusableResponse } from "./reusable-response.ts";
import { API_HEADERS } from "./security-headers.ts";

const MAX_AGE_MS = 500;
const MAX_BYTES = 1024 * 1024;
const HEADERS = { ...API_HEADERS, "Content-Type": "application/json", "Vary": "Accept-Encoding" };

/** Brotli takes twice as long, which an answer this short-lived does not earn back. */
const PREFERRED: Encoding[] = ["gzip", "br"];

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
    sizeCalculation: ({ answer }) => answer.weight,
  });

  constructor(private readonly db: Database) {}

  /** Answers with the JSON of `read()`. `key` must name all that it depends on, the asker too. */
  async json(request: Request, key: string, read: () => Promise<unknown>): Promise<Response> {
    const { writeCount } = this.db;
    const readAt = performance.now();
    const encoding = chooseEncoding(request.headers.get("accept-encoding"), PREFERRED);
    const name = `${encoding} ${key}`;
    let entry = this.#entries.get(name);
    if (entry?.writeCount !== writeCount || readAt - entry.readAt > MAX_AGE_MS) {
      entry = { answer: jsonAnswer(await read(), encoding), writeCount, readAt };
      this.#entries.set(name, entry);
    }
    return entry.answer.copy();
  }
}

function jsonAnswer(value: unknown, encoding?: Encoding): ReusableResponse {
  const bytes = new TextEncoder().encode(JSON.stringify(value));
  return encoding && isCompressible(HEADERS["Content-Type"], bytes.length)
    ? new ReusableResponse(encode(bytes, encoding, true), {
      ...HEADERS,
      "Content-Encoding": encoding,
    })
    : new ReusableResponse(bytes, HEADERS);
}
