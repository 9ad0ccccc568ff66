import { parseAtomFeed } from "feedsmith";
import assert from "node:assert/strict";
import { SaxesParser } from "saxes";
import type { Comment } from "../../common/comment-types.ts";
import type { ManifestPost } from "../../common/manifest.ts";
import { startApi } from "../../tests/support/api.ts";

const ids = (comments: Comment[]) => comments.map(({ id }) => id);
const posts = new Map([["post", { title: "Q & <A>", url: "/blog/post/" } as ManifestPost]]);

async function startBlog() {
  const api = await startApi({}, { posts });
  const { token } = await api.register("ann", { nickname: "Ann <b>" });
  await api.comment(token, "**First** ]]> <i>\uffff");
  // Older and imported comments can hold control characters.
  await api.db.run("UPDATE comments SET content_html = replace(content_html, char(65535), ?)", [
    "\u0008\uffff",
  ]);
  await api.comment(token, "Elsewhere", { post_id: "other" });
  await api.comment(token, "A reply", { parent_id: 1 });
  for (const change of ["status = 'pending'", "status = 'spam'", "deleted_at = '2020'"]) {
    const { id } = await api.comment(token, `Hidden ${change}`);
    await api.db.run(`UPDATE comments SET ${change} WHERE id = ?`, [id]);
  }
  return { ...api, token };
}

Deno.test("recent comments are the newest public ones, with their posts", async () => {
  await using api = await startBlog();
  const { data } = await api.ok("GET /api/comments/recent", { token: api.token });
  assert.deepEqual(ids(data), [3, 2, 1]);
  assert.partialDeepStrictEqual(data[2], {
    excerpt: "First ]]> <i>\u0008\uffff",
    post_title: "Q & <A>",
    post_url: "/blog/post/",
    url: "/blog/post/#comment-1",
  });
  assert.equal(data[1].post_url, "/_/comments?post_id=other");
  assert.deepEqual(ids((await api.ok("GET /api/comments/recent?limit=1")).data), [3]);
  for (let n = 0; n < 50; n++) await api.comment(api.token, `${n}`);
  assert.equal((await api.ok("GET /api/comments/recent?limit=999")).data.length, 50);
});

Deno.test("the feed holds the public comments of the site or of one post, as text", async () => {
  await using api = await startBlog();
  async function read(query: string) {
    const { text, headers } = await api.call(`GET /_/comments.xml${query}`);
    assert.match(headers.get("content-type")!, /^application\/atom\+xml/);
    new SaxesParser().write(text).close();
    return parseAtomFeed(text);
  }
  const permalinks = async (query: string) =>
    (await read(query)).entries?.map(({ links }) => links![0].href!.split("#comment-")[1]);
  assert.deepEqual(await permalinks(""), ["3", "2", "1"]);
  assert.deepEqual(await permalinks("?post_id=post"), ["3", "1"]);
  assert.equal(await permalinks("?post_id=quiet"), undefined);
  const first = (await read("?post_id=post")).entries![1];
  assert.equal(first.links![0].href, "http://blog.test/blog/post/#comment-1");
  assert.equal(first.title?.value, "Ann <b> on Q & <A>");
  assert.equal(first.content?.value, "<p><strong>First</strong> ]]&gt; &lt;i&gt;</p>");
  assert.equal((await api.call("GET /_/comments.xml?post_id=")).status, 400);
});

Deno.test("threads can come oldest first, and every comment is located in either order", async () => {
  await using api = await startApi();
  const ann = await api.register("ann");
  for (let n = 1; n <= 41; n++) await api.comment(ann.token, `Number ${n}`);
  const reply = await api.comment(ann.token, "A reply", { parent_id: 21 });
  const held = await api.comment(ann.token, "https://example.com ".repeat(4));
  const page = async (query: string, who = {}) =>
    (await api.list(who, `post_id=post&${query}`)).data;
  assert.deepEqual(ids(await page("page_size=3")), [41, 40, 39]);
  assert.deepEqual(ids(await page("page_size=3&sort=oldest")), [1, 2, 3]);
  assert.deepEqual(ids(await page("page_size=3&sort=best")), [41, 40, 39]);
  assert.deepEqual(ids(await page("sort=oldest&page=3", ann)), [41, held.id]);
  for (const sort of ["newest", "oldest"]) {
    for (const id of [1, 2, 20, 21, 22, 40, 41, reply.id, held.id]) {
      const at = await api.ok(`GET /api/comments/${id}/location?sort=${sort}`, ann);
      assert.ok(ids(await page(`sort=${sort}&page=${at.page}`, ann)).includes(at.thread_id));
      const plain = await api.call(`GET /_/comments?post_id=post&sort=${sort}&comment=${id}`, ann);
      assert.ok(plain.text.includes(`id="comment-${id}"`), `${id}, ${sort}`);
    }
  }
  const { text } = await api.call("GET /_/comments?post_id=post&sort=oldest");
  assert.match(text, /sort=oldest&amp;page=2">Newer/);
  assert.match(text, /post_id=post&amp;page=1">Show newest first/);
});

Deno.test("with remote avatars off, no list sends a reader to one", async () => {
  for (const remoteAvatars of [true, false]) {
    await using api = await startApi({ remoteAvatars });
    const { token } = await api.signInAdmin();
    await api.db.run("UPDATE users SET avatar = 'https://watcher.example/a.png'");
    const posted = await api.comment(token, "Top");
    await api.comment(token, "Reply", { parent_id: posted.id });
    assert.equal(posted.user.avatar !== "", remoteAvatars);
    const paths = [
      "/api/comments?post_id=post",
      "/api/comments/1/replies",
      "/api/comments/recent",
      "/_/comments?post_id=post",
      "/api/admin/comments",
      "/admin/users",
      "/admin/?user_id=1",
    ];
    for (const path of paths) {
      const { text } = await api.call(`GET ${path}`, path.includes("admin") ? { token } : {});
      assert.equal(text.includes("watcher.example"), remoteAvatars, path);
    }
  }
});

Deno.test("a title that a visitor reported is not published", async () => {
  const origin = "https://friend.example";
  await using api = await startApi({ corsOrigins: [origin] });
  await api.comment((await api.register("ann")).token, "Hi");
  const body = { post_id: "post", url: `${origin}/post`, title: "Buy watches" };
  await api.ok("POST /api/views", { headers: { origin }, body });
  for (const path of ["/api/comments/recent", "/_/comments.xml?post_id=post"]) {
    const { text } = await api.call(`GET ${path}`);
    assert.deepEqual([text.includes(body.url), text.includes(body.title)], [true, false], path);
  }
});
