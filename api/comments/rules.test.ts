import assert from "node:assert/strict";
import { now } from "../../db/database.ts";
import { startApi } from "../../tests/support/api.ts";

Deno.test("closing a post stops edits too", async () => {
  const post = { title: "Post", url: "/post/", comments: true };
  await using api = await startApi({}, { posts: new Map([["post", post]]) });
  const { token } = await api.register("ann");
  const { id } = await api.comment(token, "Hello");
  post.comments = false;
  const { body } = await api.call(`PUT /api/comments/${id}`, { token, body: { content: "Other" } });
  assert.equal(body.code, "comments_closed");
});

Deno.test("the same words are a new comment after ten minutes", async () => {
  await using api = await startApi();
  const { token } = await api.register("ann");
  const { id } = await api.comment(token, "+1");
  for (const minutes of [9, 11]) {
    await api.db.run("UPDATE comments SET created_at = ?", [now(-minutes * 60_000)]);
    assert.equal((await api.comment(token, "+1")).id === id, minutes < 10);
  }
});

Deno.test("a first comment that was approved cannot vouch for its own edit", async () => {
  await using api = await startApi({ moderation: "first" });
  const { token } = await api.register("ann");
  const { id } = await api.comment(token, "Hello");
  await api.db.run("UPDATE comments SET status = 'approved'");
  const edited = await api.ok(`PUT /api/comments/${id}`, { token, body: { content: "Buy now" } });
  assert.equal(edited.status, "pending");
});

Deno.test("a guest's key can be read neither from the database nor by a page's scripts", async () => {
  await using api = await startApi({ guestComments: true });
  const { body, headers } = await api.call("POST /api/comments", {
    body: { post_id: "post", content: "Hello", guest_name: "Gus" },
  });
  assert.match(headers.get("set-cookie")!, /^novablog_guest=.*HttpOnly/);
  assert.ok(!JSON.stringify(await api.db.all("SELECT * FROM comments")).includes(body.guest_key));
});

Deno.test("a long page of replies is compressed only for those who ask, and reads the same", async () => {
  await using api = await startApi();
  const { token } = await api.register("ann");
  const { id } = await api.comment(token, "Top");
  for (let n = 0; n < 40; n++) {
    await api.comment(token, `${n}`.padEnd(2000, "字"), { parent_id: id });
  }
  const path = `/api/comments/${id}/replies`;
  const env = { services: api.services, connection: { remoteAddr: { hostname: "127.0.0.1" } } };
  const packed = await api.app.request(path, { headers: { "accept-encoding": "gzip" } }, env);
  assert.equal(packed.headers.get("content-encoding"), "gzip");
  const unpacked = new Response(packed.body!.pipeThrough(new DecompressionStream("gzip")));
  assert.deepEqual(await unpacked.json(), await api.ok(`GET ${path}`));
});
