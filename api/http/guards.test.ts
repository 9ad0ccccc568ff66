import assert from "node:assert/strict";
import { PASSWORD, startApi } from "../../tests/support/api.ts";
import { ADMIN } from "../../tests/support/server.ts";

Deno.test("every error under /api is JSON with a sentence", async () => {
  await using api = await startApi();
  const cases: [string, string | undefined, number][] = [
    ["GET /api/micros", undefined, 404],
    ["PATCH /api/comments", "{}", 404],
    ["POST /api/likes", "{", 400],
    ["POST /api/likes", "[]", 400],
    ["POST /api/likes", "null", 400],
    ["POST /api/likes", `{"post_id":"a","b":${"[".repeat(30_000)}${"]".repeat(30_000)}}`, 400],
    ["POST /api/likes", JSON.stringify({ post_id: "a", b: "x".repeat(65_536) }), 413],
  ];
  for (const [route, body, status] of cases) {
    const answer = await api.call(route, { body });
    assert.equal(answer.status, status, route);
    assert.match(answer.body.error, /^[A-Z].*\.$/);
    assert.match(answer.headers.get("cache-control")!, /^no-store/);
  }
  for (const path of ["/health", "/api/health"]) {
    assert.deepEqual(await api.ok(`GET ${path}`), { status: "ok" });
  }
});

Deno.test("another site cannot make a reader's browser write", async () => {
  const [friend, stranger] = ["https://friend.example", "https://stranger.example"];
  await using api = await startApi({ corsOrigins: [friend] });
  const { token } = await api.register("ann");
  const cookie = `novablog_session=${token}`;
  const cases: [Record<string, string>, number][] = [
    [{ cookie, "sec-fetch-site": "same-origin" }, 200],
    [{ cookie, origin: "http://blog.test" }, 200],
    [{ cookie, origin: "http://localhost" }, 200],
    [{ origin: friend }, 200],
    [{ origin: friend, authorization: `Bearer ${token}` }, 200],
    [{ cookie, origin: stranger }, 403],
    [{ cookie, origin: "null" }, 403],
    [{ cookie, origin: friend }, 403],
    [{ cookie, "sec-fetch-site": "same-site" }, 403],
    [{ origin: stranger, "content-type": "text/plain" }, 403],
  ];
  for (const [headers, status] of cases) {
    const answer = await api.call("POST /api/likes", { headers, body: { post_id: "post" } });
    assert.equal(answer.status, status, JSON.stringify(headers));
  }
  for (
    const route of ["OPTIONS /api/comments", "GET /api/comments?post_id=a", "GET /api/auth/me"]
  ) {
    for (const [origin, allowed] of [[friend, friend], [stranger, null]]) {
      const { headers } = await api.call(route, { headers: { origin: origin! } });
      assert.equal(headers.get("access-control-allow-origin"), allowed);
    }
  }
});

Deno.test("guessing is slowed without locking out the admin or a classmate", async () => {
  await using api = await startApi({ rateLimit: true });
  await api.register("ann");
  const login = (body: object, address: string) =>
    api.call("POST /api/auth/login", { body, address });
  const guesses = await Promise.all(
    Array.from(
      { length: 14 },
      (_, n) => login({ username: "ADMIN", password: `guess ${n}` }, "192.0.2.1"),
    ),
  );
  const refused = guesses.filter(({ status }) => status === 429);
  assert.equal(refused.length, 4);
  assert.ok(Number(refused[0].headers.get("retry-after")) > 0);
  assert.equal((await login(ADMIN, "192.0.2.1")).status, 429);
  assert.equal((await login(ADMIN, "192.0.2.2")).status, 200);
  assert.equal((await login({ username: "ann", password: PASSWORD }, "192.0.2.1")).status, 200);
});

Deno.test("a classroom behind one address can join in, while one flooder is stopped", async () => {
  await using api = await startApi({ rateLimit: true });
  const pupils = await Promise.all(Array.from({ length: 30 }, (_, n) => api.register(`pupil${n}`)));
  await Promise.all(pupils.map(({ token }) => api.comment(token, "Present")));
  const flood = await Promise.all(Array.from(
    { length: 25 },
    (_, n) =>
      api.call("POST /api/comments", { ...pupils[0], body: { post_id: "a", content: `${n}` } }),
  ));
  assert.equal(flood.filter(({ status }) => status === 429).length, 6);
  await api.comment(pupils[1].token, "Still here");
});
