// The data on which each route has most to do: as much as a patient visitor could have written.
import { randomUUID } from "node:crypto";
import { hashPassword } from "../../api/auth/passwords.ts";
import { Tokens } from "../../api/auth/tokens.ts";
import type { Account } from "../../api/auth/users.ts";
import { renderComment } from "../../api/comments/markdown.ts";
import { type Database, now } from "../../db/database.ts";
import { storedSecret } from "../../db/secrets.ts";
import { numbers, PASSWORD } from "../database.ts";

/** The comment that takes the most bytes. */
export const LARGEST = "😀".repeat(2000);

/** The comment that most nearly matches `NEAR_MISS`, and each word of the list, everywhere. */
export const REPETITIVE = "a".repeat(2000);
export const NEAR_MISS = `${"a".repeat(199)}b`;

/** Marks in the wrong order take time by the square of their number to normalise. */
export const marks = (count: number): string =>
  `a${"\u0301".repeat(count / 2)}${"\u0316".repeat(count / 2 - 1)}`;

/** A word of the list, as long as one may be. */
export const listedWord = (n: number): string => `${"a".repeat(94)}${n}`.padEnd(100, "b");

/** An account, and a token for it. */
export type Person = Account & { token: string };

/** Comments to add. */
interface Comments {
  count: number;
  post: string;
  text: string;
  writer?: Person;
  status?: "approved" | "pending" | "spam";
  parent?: number;
  /** Whether each answers the one before. */
  chained?: boolean;
}

/** Writes beside a running server, which shares its database. */
export class Stage {
  readonly #hash = hashPassword(PASSWORD);

  constructor(readonly db: Database, readonly linkKey: string, private readonly tokens: Tokens) {}

  static async open(db: Database): Promise<Stage> {
    const tokens = new Tokens(await storedSecret(db, "jwt"));
    return new Stage(db, await storedSecret(db, "links"), tokens);
  }

  /** A new account. */
  async person(role: Account["role"] = "user"): Promise<Person> {
    const account = (await this.db.run<Account>(
      `INSERT INTO users (created_at, updated_at, uid, username, username_key, email, email_key,
                          password, role)
       VALUES (:now, :now, :name, :name, :name, :name || '@example.com', :name || '@example.com',
               :hash, :role) RETURNING *`,
      { now: now(), name: randomUUID(), hash: await this.#hash, role },
    ))!;
    return { ...account, token: await this.tokens.sign(account, 3600) };
  }

  /** Adds comments, by a guest unless they have a writer, and gives their ids. */
  async comments(
    { count, post, text, writer, status, parent, chained }: Comments,
  ): Promise<number[]> {
    const { first } = (await this.db.get<{ first: number }>(
      "SELECT seq + 1 AS first FROM sqlite_sequence WHERE name = 'comments'",
    ))!;
    await this.db.run(
      `${numbers(count)} INSERT INTO comments (created_at, updated_at, post_id, user_id, parent_id,
         status, held_for, guest_name, guest_key, content, content_html)
       SELECT :now, :now, :post, :user, iif(:chained AND i, :first + i - 1, :parent), :status,
         iif(:status = 'pending', 'word', ''), iif(:user, '', 'Guest'),
         iif(:user, NULL, 'key ' || :first), :text, :html FROM n`,
      {
        now: now(),
        post,
        user: writer?.id ?? null,
        first,
        chained: Number(chained ?? false),
        parent: parent ?? null,
        status: status ?? "approved",
        text,
        html: renderComment(text),
      },
    );
    return Array.from({ length: count }, (_, n) => first + n);
  }

  /** A page of 100 threads, each with `replies` replies. Gives the newest thread's id. */
  async threads(post: string, text: string, replies: number): Promise<number> {
    const tops = await this.comments({ count: 100, post, text });
    for (const parent of tops) await this.comments({ count: replies, post, text, parent });
    return tops.at(-1)!;
  }

  /** An account with 2,000 of the largest comments, and as many likes. */
  async prolific(status: Comments["status"]): Promise<Person & { ids: number[] }> {
    const writer = await this.person();
    const ids = await this.comments({ count: 2000, post: "flood", text: LARGEST, writer, status });
    await this.db.run(
      `${numbers(2000)} INSERT INTO likes (created_at, post_id, user_id)
       SELECT ?, 'post-' || i, ? FROM n`,
      [now(), writer.id],
    );
    return { ...writer, ids };
  }

  /** Leaves the word list 600 short of full, or else full. */
  async words(full = true): Promise<void> {
    const words = Array.from({ length: full ? 2000 : 1400 }, (_, n) => listedWord(n));
    await this.db.batch([
      { sql: "DELETE FROM spam_words" },
      {
        sql: "INSERT INTO spam_words SELECT value FROM json_each(?)",
        args: [JSON.stringify(words)],
      },
    ]);
  }

  /** Fills the list of failed notifications, with ones that are dropped if they are tried again. */
  async failures(): Promise<void> {
    await this.db.run(
      `${numbers(2000)} INSERT INTO outbox (created_at, due_at, channel, event, subject_id, state,
                                            last_error)
       SELECT :now, :now, iif(i % 2, 'mail', 'webhook'), 'comment.created', 0, 'failed', :error
       FROM n`,
      { now: now(), error: "e".repeat(500) },
    );
  }
}
