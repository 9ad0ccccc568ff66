import { hashPassword } from "../api/auth/passwords.ts";
import { renderComment } from "../api/comments/markdown.ts";
import { openDatabase } from "../db/open.ts";
import { commentTexts } from "./comment-texts.ts";

export const POSTS = 10_000;
export const PASSWORD = "benchmark";

/** The post with 50,000 comments, and one with exactly a page of threads. */
export const [BUSY_POST, TYPICAL_POST] = ["post-0", "post-1"];

/** Beside each `post-N`, an id with exactly 20 comments. */
export const SHORT_LIST = "short-{post}";

const USERS = 5000;
const TEXTS = 997;

/** SQL for a table `n` of `i` from 0 to `count - 1`. */
export const numbers = (count: number): string =>
  `WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < ${count - 1})`;
const timeOf = (n: string): string =>
  `strftime('%Y-%m-%dT%H:%M:%fZ', 1500000000 + (${n}) * 240, 'unixepoch')`;
const TIME = timeOf("i");

/**
 * Writes 5,000 readers, 100,000 likes and a million comments. Most threads are a comment and three
 * replies; every twentieth post also has one with 100. Posts take turns, as they do in life, so that
 * one post's threads lie far apart.
 */
export async function writeDatabase(path: string): Promise<void> {
  using db = await openDatabase({ path }, () => Promise.resolve());
  await db.get("PRAGMA cache_size = -400000");
  await db.run(
    `${numbers(USERS)} INSERT INTO users (created_at, updated_at, username, username_key, email,
       email_key, nickname, password)
     SELECT ${TIME}, ${TIME}, 'reader' || i, 'reader' || i, i || '@example.com',
       i || '@example.com', 'Reader ' || i, ? FROM n`,
    [await hashPassword(PASSWORD)],
  );
  const texts = commentTexts(TEXTS).map((text) => [text, renderComment(text)]);
  await db.run("CREATE TEMP TABLE texts (id INTEGER PRIMARY KEY, content, html)");
  await db.run("INSERT INTO texts SELECT key, value ->> 0, value ->> 1 FROM json_each(?)", [
    JSON.stringify(texts),
  ]);
  let written = 0;
  /** `post` is SQL for the post of the thread numbered `t`. */
  async function addThreads(count: number, size: number, post: string): Promise<void> {
    await db.run(
      `${numbers(count * size)} INSERT INTO comments (id, created_at, updated_at, post_id, user_id,
         parent_id, content, content_html)
       SELECT ${written} + i + 1, ${timeOf(`${written} + i`)}, ${
        timeOf(`${written} + i`)
      }, ${post}, 1 + i * 31 % ${USERS},
         iif(i % ${size}, ${written} + i, NULL), content, html
       FROM (SELECT i, i / ${size} AS t FROM n) CROSS JOIN texts ON texts.id = i % ${TEXTS}`,
    );
    written += count * size;
  }
  await addThreads(5 * POSTS, 4, `'short-' || (t % ${POSTS})`);
  await addThreads(
    187_375,
    4,
    `'post-' || CASE WHEN t % 15 = 0 THEN 0 WHEN t % 9375 = 1 THEN 1 ELSE 2 + t % ${POSTS - 2} END`,
  );
  await addThreads(POSTS / 20, 101, "'post-' || (2 + t * 20)");
  await db.run(
    `${numbers(100_000)} INSERT INTO likes (created_at, post_id, ip_hash)
     SELECT ${TIME}, 'post-' || (i % ${POSTS}), lower(hex(randomblob(32))) FROM n`,
  );
}
