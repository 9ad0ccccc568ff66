import assert from "node:assert/strict";
import { type Call, startApi } from "../../tests/support/api.ts";

const body = { post_id: "post" };

Deno.test("a like is one per account, or per network when signed out", async () => {
  await using api = await startApi();
  const [ann, bob] = [await api.register("ann"), await api.register("bob")];
  const steps: [Call, liked: boolean, count: number][] = [
    [{ address: "192.0.2.1" }, true, 1],
    [{ address: "192.0.2.1", token: ann.token }, true, 2],
    [{ address: "192.0.2.1", token: bob.token }, true, 3],
    [{ address: "192.0.2.9", token: ann.token }, false, 2],
    [{ address: "::ffff:192.0.2.1" }, false, 1],
    [{ address: "2001:db8:0:1::1" }, true, 2],
    [{ address: "2001:db8:0:2::1" }, true, 3],
    [{ address: "2001:DB8::1:aaaa:0:0:2", token: "no good" }, false, 2],
  ];
  for (const [index, [who, liked, like_count]] of steps.entries()) {
    const [toggle, status] = index % 2 ? ["", ""] : ["/toggle", "/status"];
    assert.deepEqual(await api.ok(`POST /api/likes${toggle}`, { ...who, body }), {
      liked,
      like_count,
    });
    assert.deepEqual(await api.ok(`GET /api/likes${status}?post_id=post.md`, who), {
      liked,
      like_count,
    });
  }
  const other = { address: "2001:db8:0:2::1", body: { post_id: "other" } };
  assert.deepEqual(await api.ok("POST /api/likes", other), { liked: true, like_count: 1 });
  assert.doesNotMatch(JSON.stringify(await api.db.all("SELECT * FROM likes")), /192\.0|db8:/);
  assert.equal((await api.call("GET /api/likes")).status, 400);
  assert.equal((await api.call("POST /api/likes")).status, 400);
});

Deno.test("simultaneous likes leave the count equal to the rows", async () => {
  await using api = await startApi();
  // Visitor n toggles n times, so the odd ones end up liking.
  await Promise.all(
    Array.from({ length: 12 }, (_, n) => Array(n).fill(`192.0.2.${n}`)).flat()
      .map((address) => api.ok("POST /api/likes", { address, body })),
  );
  assert.equal((await api.ok("GET /api/likes?post_id=post")).like_count, 6);
  assert.equal((await api.db.all("SELECT id FROM likes")).length, 6);
});

Deno.test("only as many forwarded addresses are believed as TRUST_PROXY says", async () => {
  const chains = [
    "192.0.2.1, 192.0.2.7",
    "192.0.2.2, 192.0.2.7:4711",
    "192.0.2.3, 192.0.2.8",
    "192.0.2.4, 192.0.2.7",
  ];
  for (const [trustProxy, expected] of [[0, 0], [1, 2], [2, 4]]) {
    await using api = await startApi({ trustProxy });
    for (const chain of chains) {
      await api.ok("POST /api/likes", { body, headers: { "x-forwarded-for": chain } });
    }
    assert.equal((await api.ok("GET /api/likes?post_id=post")).like_count, expected);
  }
});

Deno.test("one asker's like is not shown to the next as their own", async () => {
  await using api = await startApi();
  await api.ok("POST /api/likes", { body: { post_id: "post" } });
  const liked = async (address: string) =>
    (await api.ok("GET /api/likes?post_id=post", { address })).liked;
  assert.deepEqual([await liked("127.0.0.1"), await liked("192.0.2.1")], [true, false]);
});
