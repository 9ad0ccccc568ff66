import { LRUCache } from "lru-cache";
import { hash } from "node:crypto";
import { dirname } from "node:path";
import type { Database } from "../../db/database.ts";
import { type Bytes, chooseEncoding, encode, isCompressible } from "./encoding.ts";
import { ReusableResponse } from "./reusable-response.ts";
import { API_HEADERS } from "./security-headers.ts";
import { Spool } from "./spool.ts";

const MAX_AGE_MS = 500;
const MAX_BYTES = 1024 * 1024;

/** A shorter answer is made again about as fast as it is read back. */
const MIN_SPOOLED_BYTES = 2048;

/** Only an answer asked for twice among so many is held. Holding a crawl's would only make garbage. */
const RECENT_KEYS = 100;

const PLAIN = { ...API_HEADERS, "Content-Type": "application/json", "Vary": "Accept-Encoding" };
const GZIPPED = { ...PLAIN, "Content-Encoding": "gzip" };

type Parts = [bytes: Bytes, headers: Record<string, string>];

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
  readonly #recent = new Set<string>();
  readonly #spool: Spool;

  constructor(private readonly db: Database) {
    this.#spool = new Spool(db.client.protocol === "file" ? dirname(db.name) : undefined);
  }

  /**
   * Answers with the JSON of `read()`. `key` must name all that it depends on, the asker too. With
   * `revision`, the answer is also kept on disk for as long as that gives the same.
   */
  async json(
    request: Request,
    key: string,
    read: () => Promise<unknown>,
    revision?: () => Promise<string>,
  ): Promise<Response> {
    const { writeCount } = this.db;
    const readAt = performance.now();
    const gzip = chooseEncoding(request.headers.get("accept-encoding"), ["gzip"]);
    const name = `${gzip} ${key}`;
    const entry = this.#entries.get(name);
    if (entry?.writeCount === writeCount && readAt - entry.readAt <= MAX_AGE_MS) {
      return entry.answer.copy();
    }
    const spoolKey = gzip && revision && hash("sha1", `${await revision()} ${key}`, "base64");
    const [bytes, headers] = gzip
      ? await this.#gzipped(read, spoolKey)
      : [await jsonOf(read), PLAIN];
    if (!entry && !this.#recent.has(name)) {
      if (this.#recent.size >= RECENT_KEYS) this.#recent.clear();
      this.#recent.add(name);
      return new Response(bytes, { headers });
    }
    const answer = new ReusableResponse(bytes, headers);
    this.#entries.set(name, { answer, writeCount, readAt });
    return answer.copy();
  }

  async #gzipped(read: () => Promise<unknown>, spoolKey?: string): Promise<Parts> {
    const kept = spoolKey && this.#spool.find(spoolKey);
    if (kept) return [this.#spool.read(kept), GZIPPED];
    const plain = await jsonOf(read);
    if (!isCompressible(PLAIN["Content-Type"], plain.length)) return [plain, PLAIN];
    const bytes = encode(plain, "gzip", true);
    if (spoolKey && plain.length >= MIN_SPOOLED_BYTES) this.#spool.keep(spoolKey, bytes);
    return [bytes, GZIPPED];
  }
}

async function jsonOf(read: () => Promise<unknown>): Promise<Bytes> {
  return new TextEncoder().encode(JSON.stringify(await read()));
}
