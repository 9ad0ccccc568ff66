import assert from "node:assert/strict";
import { startApi } from "../tests/support/api.ts";
import { movePost } from "./move-post.ts";

async function twoPosts() {
  const api = await startApi();
  const { token } = await api.register("ann");
  const top = await api.comment(token, "Top", { post_id: "old" });
  await api.comment(token, "Reply", { post_id: "old", parent_id: top.id });
  await api.comment(token, "Already there", { post_id: "new" });
  for (const post_id of ["old", "new"]) {
    await api.ok("POST /api/likes", { token, body: { post_id } });
    await api.ok("POST /api/likes", { address: "192.0.2.1", body: { post_id } });
  }
  await api.ok("POST /api/likes", { address: "192.0.2.2", body: { post_id: "old" } });
  await api.db.run("UPDATE post_meta SET view_count = 5");
  return api;
}

const COUNTS = `SELECT post_id, view_count, like_count, count, comment_count, thread_count
                FROM post_meta LEFT JOIN like_counts USING (post_id) ORDER BY post_id`;

Deno.test("a move merges threads and views, and counts each person's like once", async () => {
  await using api = await twoPosts();
  const moved = await movePost(api.db, "old", "new");
  assert.deepEqual(moved, { comments: 2, likes: 3, sharedLikes: 2, views: 5 });
  assert.deepEqual(await api.db.all(COUNTS), [
    { post_id: "new", view_count: 10, like_count: 3, count: 3, comment_count: 3, thread_count: 2 },
  ]);
  const { data } = await api.list({}, "post_id=new");
  assert.equal(data[1].replies[0].content, "Reply");
});

Deno.test("a move that fails part way changes nothing", async () => {
  await using api = await twoPosts();
  const before = await api.db.all(COUNTS);
  await api.db.run(
    "CREATE TRIGGER fault BEFORE DELETE ON post_meta BEGIN SELECT raise(ABORT, 'fault'); END",
  );
  await assert.rejects(movePost(api.db, "old", "new"), /fault/);
  assert.deepEqual(await api.db.all(COUNTS), before);
});
