import assert from "node:assert/strict";
import { startApi } from "../../tests/support/api.ts";

Deno.test("replying from the queue approves the comment, unless the reply is refused", async () => {
  await using api = await startApi({ moderation: "all" });
  const [{ token }, ann] = [await api.signInAdmin(), await api.register("ann")];
  const { id } = await api.comment(ann.token, "Is **this** [right](https://example.com)? a < b");
  const reply = (body: object) => api.call(`POST /api/admin/comments/${id}/reply`, { token, body });
  assert.equal((await reply({ content: " " })).status, 400);
  await api.db.run("UPDATE comments SET edited_at = '2022-01-01T00:00:00.000Z'");
  const seen_at = "2021-01-01T00:00:00Z";
  assert.equal((await reply({ content: "Yes", seen_at })).status, 400);
  const form = String(new URLSearchParams({ reply_to: id, content: "My long answer", seen_at }));
  for (const path of ["/admin/", "/admin/?state=spam"]) {
    const refused = await api.call(`POST ${path}`, { token, body: form });
    assert.deepEqual([refused.status, refused.text.includes(">My long answer<")], [400, true]);
  }
  assert.deepEqual((await api.list()).data, []);

  assert.equal((await reply({ content: "Yes" })).status, 201);
  const [thread] = (await api.list()).data;
  assert.deepEqual([thread.deleted, thread.replies[0].by_author], [false, true]);
  const [queued] = (await api.ok("GET /api/admin/comments", { token })).data;
  assert.equal(queued.parent.excerpt, "Is this right? a < b");
});
