import { hashPassword } from "../api/auth/passwords.ts";
import { openDatabase } from "../db/open.ts";

export const POSTS = 10_000;
export const PASSWORD = "benchmark";

/** The post with 50,000 comments, and one with exactly a page of threads. */
export const [BUSY_POST, TYPICAL_POST] = ["post-0", "post-1"];

const USERS = 5000;
const TEXT =
  "Thanks for writing this up. I tried it on a small server and it works well, 谢谢分享。";

const numbers = (count: number): string =>
  `WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < ${count - 1})`;
const TIME = "strftime('%Y-%m-%dT%H:%M:%fZ', 1500000000 + i * 240, 'unixepoch')";

/**
 * Writes 5,000 readers, 100,000 likes and a million comments, in threads of a comment and three
 * replies. Posts take turns, as they do in life, so that one post's comments lie far apart.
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
  const post = `CASE WHEN i / 4 % 20 = 0 THEN 0 WHEN i / 4 % 12500 = 1 THEN 1
                     ELSE 2 + i / 4 % ${POSTS - 2} END`;
  await db.run(
    `${numbers(1_000_000)} INSERT INTO comments (id, created_at, updated_at, post_id, user_id,
       parent_id, content, content_html)
     SELECT i + 1, ${TIME}, ${TIME}, 'post-' || ${post}, 1 + i * 31 % ${USERS},
       iif(i % 4, i, NULL), i || :text, '<p>' || i || :text || '</p>' FROM n`,
    { text: `. ${TEXT}` },
  );
  await db.run(
    `${numbers(100_000)} INSERT INTO likes (created_at, post_id, ip_hash)
     SELECT ${TIME}, 'post-' || (i % ${POSTS}), lower(hex(randomblob(32))) FROM n`,
  );
}
