import { sign } from "hono/jwt";
import assert from "node:assert/strict";
import { join } from "node:path";
import type { Thread } from "../../common/comment-types.ts";
import { serverClient } from "../../tests/support/api.ts";
import { querySqlite, ROOT, startServer, tempFolder } from "../../tests/support/server.ts";

// Written by the Go version through its API, with invented data.
const FIXTURE = join(ROOT, "tests/fixtures/go-version/novablog-go.db");
const JWT_SECRET = "novablog-fixture-secret-not-for-production";
const POEM = "春眠不觉晓处处闻啼鸟夜来风雨声花落知多少白日依山";

/** Each thread as its ids, with a placeholder's in brackets. */
const outline = ({ data }: { data: Thread[] }) =>
  data.map((top) => [top, ...top.replies].map((c) => c.deleted ? `(${c.id})` : c.id).join(" "));

Deno.test("a database of the Go version just works", async (t) => {
  using folder = tempFolder();
  const DB_PATH = join(folder.path, "blog.db");
  Deno.copyFileSync(FIXTURE, DB_PATH);
  const env = { DB_PATH, JWT_SECRET, ADMIN_PASSWORD: "", TRUST_PROXY: "1" };
  await using server = await startServer(env);
  const api = serverClient(server);
  const login = (username: string, password: string) =>
    api.call("POST /api/auth/login", { body: { username, password } });

  await t.step("after a backup of the old one", () => {
    const { name } = [...Deno.readDirSync(join(folder.path, "backups"))]
      .find(({ name }) => name.includes("before-migration"))!;
    const all = "SELECT * FROM comments";
    assert.deepEqual(
      querySqlite(join(folder.path, "backups", name), all),
      querySqlite(FIXTURE, all),
    );
  });

  await t.step("every account signs in as itself", async () => {
    const accounts: [string, string, number?][] = [
      ["zhangwei", "zw-pass-2026", 2],
      ["li.na@example.com", "Correct Horse 9", 3],
      ["王小明", "小明的密码123", 4],
      ["shiren", POEM, 5],
      ["shiren", `${POEM}尽`],
      ["bob", "hunter22", 6],
      ["Bob", "another-bob", 7],
      ["Bob", "hunter22"],
      ["BOB", "another-bob", 7],
      ["admin", "admin"],
      ["admin", /default password.*: (\w+)/.exec(server.output())![1], 1],
    ];
    for (const [username, password, id] of accounts) {
      assert.equal((await login(username, password)).body.user?.id, id, `${username} ${password}`);
    }
  });

  await t.step("old tokens work, except those that admin/admin gave to anyone", async () => {
    for (const [user_id, status] of [[2, 200], [1, 401]]) {
      const token = await sign({ user_id, iss: "novablog", exp: 4e9 }, JWT_SECRET);
      assert.equal((await api.call("GET /api/auth/me", { token })).status, status);
    }
  });

  await t.step("every live comment shows, with its time in UTC", async () => {
    const hello = await api.list({}, "post_id=hello-novablog");
    assert.deepEqual(outline(hello), ["11", "(7) 8 9 10", "6", "1 2 3 4 5"]);
    assert.equal(hello.data[3].created_at, "2026-12-20T06:06:03.712Z");
    assert.match(hello.data[3].content_html, /<strong>RSS<\/strong>/);
    assert.deepEqual(outline(await api.list({}, "post_id=latex-test.mdx")), [
      "18",
      "17",
      "13 (14) 15 16",
    ]);
    assert.deepEqual(outline(await api.list({}, "post_id=我的第一篇博客")), [
      "25",
      "23 24",
      "22",
      "19 20 21",
    ]);
  });

  await t.step(
    "likes hold and stay their visitors', under hashes that cannot be reversed",
    async () => {
      const headers = { "x-forwarded-for": "198.51.100.1" };
      const status = (post: string) => api.ok(`GET /api/likes?post_id=${post}`, { headers });
      assert.deepEqual(await status("hello-novablog"), { liked: true, like_count: 4 });
      assert.deepEqual(await status("我的第一篇博客"), { liked: false, like_count: 2 });
      const second = await api.ok("POST /api/likes", { headers, body: { post_id: "latex-test" } });
      assert.deepEqual(second, { liked: true, like_count: 2 });
      await server.stop();
      const bytes = new TextDecoder("latin1").decode(Deno.readFileSync(DB_PATH));
      for (const { ip_hash } of querySqlite(FIXTURE, "SELECT ip_hash FROM likes")) {
        assert.ok(!bytes.includes(String(ip_hash)));
      }
    },
  );

  await t.step("a second start changes nothing more", async () => {
    await using again = await startServer(env);
    assert.doesNotMatch(again.output(), /password|migrating/);
  });
});

Deno.test("the Go version's unchecked rows are kept, and mended", async () => {
  using folder = tempFolder();
  const DB_PATH = join(folder.path, "blog.db");
  Deno.copyFileSync(FIXTURE, DB_PATH);
  for (
    const sql of [
      "UPDATE comments SET parent_id = 0 WHERE id = 2",
      "UPDATE comments SET parent_id = 999 WHERE id = 5",
      "UPDATE comments SET parent_id = 13 WHERE id = 6",
      "UPDATE comments SET parent_id = 11, user_id = 99, content = 'a' || char(0) || 'b' WHERE id = 11",
      "UPDATE users SET nickname = NULL, avatar = 'javascript:x' WHERE id = 6",
      "UPDATE likes SET post_id = 'hello-novablog', user_id = 2 WHERE id = 5",
      "UPDATE likes SET user_id = 2 WHERE id = 1",
      "INSERT INTO post_meta (post_id, view_count) VALUES ('a.md', 2), ('a.mdx', 3)",
    ]
  ) querySqlite(DB_PATH, sql);
  await using server = await startServer({ DB_PATH });
  const api = serverClient(server);
  const page = await api.list({}, "post_id=hello-novablog");
  assert.deepEqual(outline(page), ["11", "(7) 8 9 10", "6", "5", "2 3 4", "1"]);
  assert.deepEqual([page.data[0].content, page.data[2].user.avatar], ["a\uFFFDb", ""]);
  assert.equal((await api.ok("GET /api/likes?post_id=hello-novablog")).like_count, 4);
  assert.deepEqual(querySqlite(DB_PATH, "SELECT view_count FROM post_meta WHERE post_id = 'a'"), [{
    view_count: 5,
  }]);
  assert.deepEqual(querySqlite(DB_PATH, "PRAGMA foreign_key_check"), []);
  await api.signInAdmin();
});
