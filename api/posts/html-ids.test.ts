import assert from "node:assert/strict";
import { join } from "node:path";
import { normalizePostId } from "../../common/post-id.ts";
import { serverClient } from "../../tests/support/api.ts";
import { querySqlite, ROOT, startServer, tempFolder } from "../../tests/support/server.ts";

const IDS = ["notes", "notes.html", "only.html", ".html", "a.html.html", "a.md.html", "a .html"];

Deno.test("an upgrade joins what a release stored under notes and notes.html", async () => {
  using folder = tempFolder();
  const DB_PATH = join(folder.path, "released.db");
  Deno.copyFileSync(join(ROOT, "tests/fixtures/releases/version-1.db"), DB_PATH);
  const time = "'2024-01-01T00:00:00.000Z'";
  for (const id of IDS) {
    for (
      const sql of [
        `INSERT INTO comments (created_at, updated_at, post_id, user_id, content, content_html, status)
         VALUES (${time}, ${time}, '${id}', 1, 'on ${id}', '', 'approved')`,
        `INSERT INTO likes (created_at, post_id, user_id, ip_hash) VALUES
         (${time}, '${id}', 1, NULL), (${time}, '${id}', NULL, 'both'), (${time}, '${id}', NULL, '${id}')`,
        `UPDATE post_meta SET view_count = 5 WHERE post_id = '${id}'`,
      ]
    ) querySqlite(DB_PATH, sql);
  }
  await using server = await startServer({ DB_PATH });

  for (const id of IDS) {
    const { data } = await serverClient(server).list({}, `post_id=${encodeURIComponent(id)}`);
    assert.ok(data.some(({ content }) => content === `on ${id}`), id);
    assert.equal(normalizePostId(normalizePostId(id)), normalizePostId(id));
  }
  assert.deepEqual(
    querySqlite(
      DB_PATH,
      `SELECT post_id, view_count, like_count, comment_count, thread_count FROM post_meta
       WHERE post_id GLOB 'notes*'`,
    ),
    [{ post_id: "notes", view_count: 10, like_count: 4, comment_count: 2, thread_count: 2 }],
  );
});
