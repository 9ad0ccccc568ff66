import { createClient } from "@libsql/client/http";
import assert from "node:assert/strict";
import { join } from "node:path";
import { normalizePostId } from "../../common/post-id.ts";
import initial from "../../db/migrations/001-initial.ts";
import { serverClient } from "../../tests/support/api.ts";
import { sqldTest, startSqld } from "../../tests/support/sqld.ts";
import { querySqlite, ROOT, startServer, tempFolder } from "../../tests/support/server.ts";

const IDS = ["notes", "notes.html", "only.html", ".html", "a.html.html", "a.md.html", "a .html"];

const TIME = "'2024-01-01T00:00:00.000Z'";

const RELEASED_ROWS = IDS.flatMap((id) => [
  `INSERT INTO comments (created_at, updated_at, post_id, guest_name, content, content_html, status)
   VALUES (${TIME}, ${TIME}, '${id}', 'Ada', 'on ${id}', '', 'approved')`,
  `INSERT INTO likes (created_at, post_id, user_id, ip_hash) VALUES
   (${TIME}, '${id}', 1, NULL), (${TIME}, '${id}', NULL, 'both'), (${TIME}, '${id}', NULL, '${id}')`,
  `UPDATE post_meta SET view_count = 5 WHERE post_id = '${id}'`,
]);

async function assertJoined(settings, query) {
  await using server = await startServer(settings);
  for (const id of IDS) {
    const { data } = await serverClient(server).list({}, `post_id=${encodeURIComponent(id)}`);
    assert.ok(data.some(({ content }) => content === `on ${id}`), id);
    assert.equal(normalizePostId(normalizePostId(id)), normalizePostId(id));
  }
  assert.deepEqual(
    await query(
      `SELECT post_id, view_count, like_count, comment_count, thread_count FROM post_meta
       WHERE post_id GLOB 'notes*'`,
    ),
    [{ post_id: "notes", view_count: 10, like_count: 4, comment_count: 2, thread_count: 2 }],
  );
}

Deno.test("an upgrade joins what a release stored under notes and notes.html", async () => {
  using folder = tempFolder();
  const DB_PATH = join(folder.path, "released.db");
  Deno.copyFileSync(join(ROOT, "tests/fixtures/releases/version-1.db"), DB_PATH);
  for (const sql of RELEASED_ROWS) querySqlite(DB_PATH, sql);
  await assertJoined({ DB_PATH }, (sql) => querySqlite(DB_PATH, sql));
});

sqldTest("an upgrade joins them on a libSQL server too", async () => {
  await using sqld = await startSqld();
  const client = createClient({ url: sqld.url });
  await client.batch([
    "CREATE TABLE novablog_migrations (version INTEGER PRIMARY KEY, applied_at TEXT NOT NULL)",
    `INSERT INTO novablog_migrations VALUES (1, ${TIME})`,
    ...initial,
    `INSERT INTO users (id, created_at, updated_at, username, username_key, email, email_key, password)
     VALUES (1, ${TIME}, ${TIME}, 'ada', 'ada', 'ada@example.com', 'ada@example.com', '')`,
    ...RELEASED_ROWS,
  ], "write");
  await assertJoined(
    { DB_URL: sqld.url },
    async (sql) => (await client.execute(sql)).rows.map((row) => ({ ...row })),
  );
});
