import assert from "node:assert/strict";
import { join } from "node:path";
import { serverClient } from "./support/api.ts";
import { runBuild, writeFiles } from "./support/build.ts";
import { emptyBlog, wxr, wxrComment, wxrItem } from "./support/imports.ts";
import { freePort, runCommand, startServer } from "./support/server.ts";

const EXPORT = wxr(
  wxrItem(
    1,
    "%e4%bd%a0%e5%a5%bd",
    { "content:encoded": 'From $5 to $10.\n\n<a href="/about/team/">Us</a> and $latex x^2$' },
    wxrComment(2, "Reply", { parent: 1 }),
    wxrComment(1, "<b>First</b>"),
  ),
  wxrItem(2, "about", { "wp:post_type": "page", "link": "https://old.example/about/" }),
  wxrItem(
    3,
    "team",
    { "wp:post_type": "page", "wp:post_parent": 2, "link": "https://old.example/about/team/" },
    wxrComment(3, "On a page"),
  ),
  wxrItem(4, "secret", { "wp:status": "private" }),
  wxrItem(5, "search", { link: "https://old.example/search/" }),
);

Deno.test("a WordPress blog moves in under a running server", async (t) => {
  using blog = emptyBlog({ WEBHOOK_URL: `http://127.0.0.1:${freePort()}/` });
  writeFiles(blog.path, { "blog.xml": EXPORT, "site/index.html": "" });
  await using server = await startServer(blog.env);
  const novablog = (...args: string[]) => runCommand(args, blog.env);
  const threads = async (id: string) => (await serverClient(server).list({}, `post_id=${id}`)).data;

  await t.step("import brings its threads, and notifies nobody", async () => {
    const file = join(blog.path, "blog.xml");
    const { stdout, stderr } = await novablog("import", file, "--content", blog.contentDir);
    assert.match(
      stdout,
      /Imported:\n {2}2 posts\n {2}2 pages\n {2}1 draft post\n {2}3 comm/,
      stderr,
    );
    const [top] = await threads("你好");
    assert.equal(top.content_html, "<p><strong>First</strong></p>\n");
    assert.deepEqual([top.user.nickname, top.replies[0].content], ["Ann", "Reply"]);
    assert.deepEqual(blog.sql("SELECT * FROM outbox"), []);
  });

  await t.step("its files build cleanly, at the ids that the comments have", async () => {
    const out = join(blog.path, "built");
    const { code, output } = await runBuild([
      "--content",
      blog.contentDir,
      "--out",
      out,
      "--strict",
    ]);
    assert.equal(code, 0, output);
    await using built = await startServer({ ...blog.env, SITE_DIR: out });
    const get = (path: string) => fetch(built.origin + path, { redirect: "manual" });
    const html = async (path: string) => (await get(path)).text();

    const old = await get("/2020/%e4%bd%a0%e5%a5%bd/");
    assert.equal(old.status, 301);
    const post = await html(old.headers.get("location")!);
    assert.match(post, /From \$5 to \$10\..*href="\/about\/team\/">Us.*class="katex/s);
    assert.match(post, /postId[^,]*你好/);
    assert.match(await html("/about/team/"), /postId[^,]*about\/team/);
    assert.equal((await threads("about/team")).length, 1);
    assert.equal((await get("/blog/secret/")).status, 404);
  });

  await t.step("move-post says what it moved, or why it did not", async () => {
    const moved = await novablog("move-post", "你好", "Hello There.md");
    assert.equal(
      moved.stdout,
      'Moved 2 comments, 0 likes and 0 views from "你好" to "hello-there".\n',
    );
    const again = await novablog("move-post", "你好", "hello-there");
    assert.equal(again.code, 1);
    assert.match(again.stderr, /"你好" has no comments, likes or views/);
  });

  await t.step("export writes only JSON, and never over a file", async () => {
    const { stdout } = await novablog("export");
    assert.equal(JSON.parse(stdout).comments.length, 3);
    const file = join(blog.path, "blog.json");
    await novablog("export", file);
    assert.deepEqual(JSON.parse(Deno.readTextFileSync(file)).users, JSON.parse(stdout).users);
    assert.equal(Deno.statSync(file).mode! & 0o077, 0);
    assert.match((await novablog("export", file)).stderr, /exists already/);
  });
});
