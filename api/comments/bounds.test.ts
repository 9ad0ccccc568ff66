import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { createClient } from "@libsql/client";
import initial from "../../db/migrations/001-initial.ts";
import { openDatabase } from "../../db/open.ts";
import { startApi } from "../../tests/support/api.ts";
import { tempFolder } from "../../tests/support/server.ts";
import { renderComment } from "./markdown.ts";

type Api = Awaited<ReturnType<typeof startApi>>;

const ADD =
  `INSERT INTO comments (created_at, updated_at, post_id, parent_id, content, content_html)
             VALUES ('2020-01-01', '2020-01-01', 'post', ?, ?, ?) RETURNING id`;

async function addThread(api: Api, replies: number, text: string) {
  const html = renderComment(text);
  const { id } = (await api.db.run<{ id: number }>(ADD, [null, text, html]))!;
  await api.db.batch(Array(replies).fill({ sql: ADD, args: [id, text, html] }));
}

Deno.test("a page of busy threads comes whole", async () => {
  await using api = await startApi();
  for (let n = 0; n < 20; n++) await addThread(api, n < 5 ? 100 : 5, "Some words. ".repeat(34));
  for (const { replies, reply_count } of (await api.list()).data) {
    assert.equal(replies.length, reply_count);
  }
});

Deno.test("a flooded list stays under a megabyte, and every comment can be reached", async () => {
  await using api = await startApi();
  for (let n = 0; n < 5; n++) await addThread(api, 110, "&".repeat(2000));
  await addThread(api, 2, "A quiet thread");
  const { text, body } = await api.call("GET /api/comments?post_id=post");
  assert.ok(Buffer.byteLength(text) <= 1024 * 1024, `${text.length} bytes`);
  assert.equal(body.data[0].replies.length, 2);

  const reached = new Set<number>();
  for (const { id, reply_count } of body.data) {
    reached.add(id);
    for (let page = 1; page <= Math.ceil(reply_count / 100); page++) {
      const { data } = await api.ok(`GET /api/comments/${id}/replies?page=${page}`);
      for (const reply of data) reached.add(reply.id);
    }
  }
  assert.equal(reached.size, 5 * 111 + 3);

  const plain = await api.call("GET /_/comments?post_id=post");
  assert.match(plain.text, /thread_id=1&amp;replies_page=1&[^>]*>Later replies/);
  assert.doesNotMatch(plain.text, /id="comment-90"/);
  assert.match((await api.call("GET /_/comments?post_id=post&comment=90")).text, /id="comment-90"/);
});

Deno.test("very many short replies are bounded too, and still counted", async () => {
  await using api = await startApi();
  for (let n = 0; n < 30; n++) await addThread(api, 100, "a");
  const { text, body } = await api.call("GET /api/comments?post_id=post&page_size=100");
  assert.ok(text.length <= 1024 * 1024);
  assert.equal(
    body.data.filter((top: { reply_count: number }) => top.reply_count === 100).length,
    30,
  );
});

Deno.test("a writer's own held comments cannot swell a list", async () => {
  await using api = await startApi({ moderation: "all" });
  const { token } = await api.register("ann");
  for (let n = 1; n <= 40; n++) await api.comment(token, `${n}`.padEnd(2000, "&"));
  const { text, body } = await api.call("GET /api/comments?post_id=post", { token });
  assert.ok(text.length < 300_000);
  assert.equal(body.data[0].id, 40);
});

Deno.test("swollen HTML and stray marks that a release stored are mended on opening", async () => {
  using folder = tempFolder();
  const path = join(folder.path, "novablog.db");
  const swollen = `${">".repeat(19)}<a & "b">\n\n`.repeat(60);
  const link = '<a href="https://example.com" rel="nofollow ugc">x</a>';
  const stored = [
    [swollen, "<blockquote>\n".repeat(3000)],
    ["![x](https://example.com)", `<p>!${link}</p>\n`],
    ["Look\\![y] [x](https://example.com)", `<p>Look![y] ${link}</p>\n`],
  ];
  const released = createClient({ url: `file:${path}` });
  await released.batch([
    "CREATE TABLE novablog_migrations (version INTEGER PRIMARY KEY, applied_at TEXT NOT NULL)",
    "INSERT INTO novablog_migrations VALUES (1, '2020')",
    ...initial,
  ]);
  for (const texts of stored) await released.execute(ADD, [null, ...texts]);
  released.close();

  using db = await openDatabase({ path }, () => Promise.resolve());
  assert.deepEqual(
    await db.all("SELECT content, content_html FROM comments ORDER BY id"),
    stored.map(([content]) => ({ content, content_html: renderComment(content) })),
  );
});

Deno.test("control characters, which JSON makes six times as long, are dropped", async () => {
  await using api = await startApi();
  const { token } = await api.register("ann");
  assert.equal((await api.comment(token, `a\tb\n${"\x01".repeat(1900)}c`)).content, "a\tb\nc");
});
