import { type Database, now } from "../../db/database.ts";
import { messageOf } from "../../common/errors.ts";
import { log } from "../../common/log.ts";

const FLUSH_MS = 10_000;
const MAX_WAITING_POSTS = 20_000;

const BOT =
  /bot\b|bot\/|crawl|spider|slurp|headless|preview|monitor|lighthouse|compatible;|https?:/i;

/** Whether a request comes from a person's browser, as far as its headers tell. */
function isFromReader(headers: Headers): boolean {
  const agent = headers.get("user-agent");
  return !!agent?.startsWith("Mozilla/") && !BOT.test(agent) && !headers.has("sec-purpose");
}

/** Counts views in memory and writes them in batches. It keeps nothing about the viewer. */
export class ViewCounter {
  #waiting = new Map<string, number>();
  readonly #timer = setInterval(() => this.flush(), FLUSH_MS);

  constructor(private readonly db: Database) {}

  count(postId: string, headers: Headers): void {
    if (isFromReader(headers)) this.#add(postId, 1);
  }

  /** Writes what has been counted. After a failure the counts wait for the next try. */
  async flush(): Promise<void> {
    if (this.#waiting.size === 0) return;
    const counts = [...this.#waiting];
    this.#waiting = new Map();
    const args = { counts: JSON.stringify(counts), now: now() };
    try {
      await this.db.batch([{
        sql: `INSERT INTO post_meta (post_id, view_count)
              SELECT value ->> 0, value ->> 1 FROM json_each(:counts) WHERE true
              ON CONFLICT (post_id) DO UPDATE
              SET view_count = view_count + excluded.view_count, updated_at = :now`,
        args,
      }, {
        sql: `INSERT INTO daily_counts (day, views)
              SELECT substr(:now, 1, 10), sum(value ->> 1) FROM json_each(:counts) WHERE true
              ON CONFLICT (day) DO UPDATE SET views = views + excluded.views`,
        args,
      }]);
    } catch (error) {
      for (const [postId, views] of counts) this.#add(postId, views);
      log("error", "Could not save view counts", { error: messageOf(error) });
    }
  }

  stop(): Promise<void> {
    clearInterval(this.#timer);
    return this.flush();
  }

  #add(postId: string, views: number): void {
    const known = this.#waiting.get(postId);
    if (known || this.#waiting.size < MAX_WAITING_POSTS) {
      this.#waiting.set(postId, (known ?? 0) + views);
    }
  }
}
