import assert from "node:assert/strict";
import { startApi } from "../../tests/support/api.ts";

Deno.test("counts for many posts come in one answer, under the ids as they were spelled", async () => {
  await using api = await startApi();
  await api.comment((await api.signInAdmin()).token, "Hi", { post_id: "a,b" });
  await api.ok("POST /api/likes", { body: { post_id: "你好" } });
  assert.deepEqual(
    (await api.ok("GET /api/counts?post_id=a,b&post_id=你好.md&post_id=new")).counts,
    {
      "a,b": { comment_count: 1, like_count: 0 },
      "你好.md": { comment_count: 0, like_count: 1 },
      "new": { comment_count: 0, like_count: 0 },
    },
  );
  for (const query of ["", "post_id=a&".repeat(101)]) {
    assert.equal((await api.call(`GET /api/counts?${query}`)).status, 400);
  }
});

Deno.test("views skip obvious bots, set no cookie and are written together", async () => {
  await using api = await startApi();
  const agents = [
    "Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) Safari/604.1",
    "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0",
    "Mozilla/5.0 (compatible; Googlebot/2.1)",
    "Mozilla/5.0 (compatible; Baiduspider/2.0)",
    "curl/8.0",
    "",
  ];
  for (const agent of agents) {
    const call = { body: { post_id: "post" }, headers: { "user-agent": agent } };
    assert.equal((await api.call("POST /api/views", call)).headers.has("set-cookie"), false);
  }
  await api.services.views.flush();
  assert.deepEqual(await api.db.all("SELECT post_id, view_count FROM post_meta"), [{
    post_id: "post",
    view_count: 2,
  }]);
  assert.deepEqual(await api.db.all("SELECT views FROM daily_counts"), [{ views: 2 }]);
});
