import { now } from "../../db/database.ts";
import { messageOf } from "../../common/errors.ts";
import { log } from "../../common/log.ts";
import type { Services } from "../services.ts";
import { waitAtMost } from "../../common/wait.ts";
import type { OutboxEvent } from "./events.ts";

/** Seconds to wait after each failed attempt. After the last, a message has failed for good. */
const RETRY_SECONDS = [5, 30, 120, 600, 3600, 4 * 3600, 12 * 3600];
const POLL_MS = 2000;
/** How long a claim keeps other processes off a message. Longer than any attempt. */
const CLAIM_MS = 120_000;
const KEEP_MS = 30 * 24 * 3600 * 1000;
const STOP_PATIENCE_MS = 2000;

export type Channel = "mail" | "webhook";

/** A row of `outbox`. */
export interface OutboxMessage {
  id: number;
  created_at: string;
  channel: Channel;
  event: OutboxEvent;
  subject_id: number;
  recipient: string;
  state: "waiting" | "sent" | "failed";
  due_at: string;
  attempts: number;
  last_error: string;
}

/** What delivering a message takes. */
export type Sender = Pick<Services, "db" | "options" | "site" | "keys">;

const DUE = `SELECT id FROM outbox WHERE state = 'waiting' AND channel = :channel AND due_at <= :now
             ORDER BY due_at, id LIMIT 1`;

/** Delivers queued messages in the background. A dead channel does not hold up the other. */
export class Outbox {
  readonly #channels: Channel[];
  readonly #draining = new Map<Channel, Promise<void>>();
  readonly #timer = setInterval(() => this.wake(), POLL_MS);
  #stopped = false;

  constructor(private readonly sender: Sender) {
    this.#channels = (["mail", "webhook"] as const).filter((channel) => sender.options[channel]);
  }

  /** Looks for due messages now, not at the next poll. */
  wake(): void {
    for (const channel of this.#channels) {
      if (this.#draining.has(channel)) continue;
      const drained = this.#drain(channel)
        .catch((error) => log("error", "Could not read the outbox", { error: messageOf(error) }))
        .finally(() => this.#draining.delete(channel));
      this.#draining.set(channel, drained);
    }
  }

  /** Waits a little for attempts under way, so that a restart does not repeat them. */
  async stop(): Promise<void> {
    this.#stopped = true;
    clearInterval(this.#timer);
    await waitAtMost(STOP_PATIENCE_MS, Promise.all(this.#draining.values()));
  }

  async #drain(channel: Channel): Promise<void> {
    const { db } = this.sender;
    // Reading first keeps an idle server from taking the write lock.
    while (!this.#stopped && await db.get(DUE, { channel, now: now() })) {
      const message = await db.run<OutboxMessage>(
        `UPDATE outbox SET due_at = :claimed_until, attempts = attempts + 1
         WHERE id = (${DUE}) RETURNING *`,
        { channel, now: now(), claimed_until: now(CLAIM_MS) },
      );
      if (message) await this.#record(message, await this.#attempt(message));
    }
  }

  /** Gives what went wrong, or `""`. */
  async #attempt(message: OutboxMessage): Promise<string> {
    const { id, channel, attempts } = message;
    try {
      const { deliver } = await (channel === "mail" ? import("./mail.ts") : import("./webhook.ts"));
      await deliver(this.sender, message);
      return "";
    } catch (thrown) {
      const error = messageOf(thrown).slice(0, 500) || "Unknown error";
      log("error", "Could not deliver a notification", { id, channel, attempts, error });
      return error;
    }
  }

  async #record({ id, channel, attempts }: OutboxMessage, error: string): Promise<void> {
    const wait = error ? RETRY_SECONDS[attempts - 1] : undefined;
    const state = !error ? "sent" : wait ? "waiting" : "failed";
    await this.sender.db.batch([{
      sql: "UPDATE outbox SET state = ?, due_at = ?, last_error = ? WHERE id = ?",
      args: [state, now((wait ?? 0) * 1000), error, id],
    }, {
      sql: "DELETE FROM outbox WHERE state IN ('sent', 'failed') AND channel = ? AND due_at < ?",
      args: [channel, now(-KEEP_MS)],
    }]);
  }
}
