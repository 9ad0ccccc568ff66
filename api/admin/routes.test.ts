import assert from "node:assert/strict";
import { startApi } from "../../tests/support/api.ts";
import { adminRoutes } from "./routes.ts";

Deno.test("every admin route turns away visitors and readers", async () => {
  await using api = await startApi({}, { url: "http://blog.test/blog/", base: "/blog/" });
  const { token } = await api.register("reader");
  const routes = adminRoutes.routes.filter(({ method, path }) =>
    method !== "ALL" && path !== "/admin"
  );
  assert.ok(routes.length > 20);
  for (const { method, path } of routes) {
    const address = `/blog${path.replace(":id", "1")}?q=1`;
    const visitor = await api.call(`${method} ${address}`);
    const reader = await api.call(`${method} ${address}`, { token });
    const isPage = !path.startsWith("/api/");
    assert.deepEqual(
      [visitor.status, visitor.headers.get("location"), reader.status, reader.body === null],
      isPage
        ? [303, `/blog/_/login?next=${encodeURIComponent(address)}`, 403, true]
        : [401, null, 403, false],
      `${method} ${path}`,
    );
  }
  assert.equal((await api.call("GET /blog/admin")).headers.get("location"), "/blog/admin/");
});

Deno.test("bad input to the admin API is refused, naming the field", async (t) => {
  await using api = await startApi();
  const { token } = await api.signInAdmin();
  const cases: [route: string, body: unknown, field: string][] = [
    ["GET comments?state=held", undefined, "state"],
    ["GET comments?user_id=bob", undefined, "user_id"],
    [`GET comments?q=${"长".repeat(201)}`, undefined, "q"],
    ["GET comments?q=%00", undefined, "q"],
    ["GET comments?cursor=2", undefined, "cursor"],
    ["POST comments", { ids: [1] }, "action"],
    ["POST comments", { action: "approve" }, "ids"],
    ["POST comments", { action: "approve", ids: [] }, "ids"],
    ["POST comments", { action: "approve", ids: ["1"] }, "ids"],
    ["POST comments", { action: "approve", ids: Array(101).fill(1) }, "ids"],
    ["POST comments", { action: "approve", ids: [1], seen_at: "today" }, "seen_at"],
    ["POST comments/undo", {}, "undo"],
    ["POST comments/undo", { undo: "nonsense" }, "undo"],
    ["POST comments/undo", { undo: token }, "undo"],
    ["GET users?group=guests", undefined, "group"],
    ["PUT users/me", { banned: true }, "id"],
    ["PUT users/1", {}, "role"],
    ["PUT users/1", { role: "owner" }, "role"],
    ["PUT users/1", { banned: "yes" }, "banned"],
    ["GET posts?sort=title", undefined, "sort"],
    ["GET posts?gone=maybe", undefined, "gone"],
    ["POST spam-words", { words: "casino" }, "words"],
    ["POST spam-words", { words: [1] }, "words"],
    ["POST spam-words", { words: ["x".repeat(101)] }, "words"],
    ["DELETE spam-words", undefined, "word"],
    ["POST notifications/retry", { id: "1" }, "id"],
    ["POST notifications/discard", { id: null }, "id"],
  ];
  for (const [route, body, field] of cases) {
    await t.step(`${route} ${JSON.stringify(body) ?? ""}`.slice(0, 80), async () => {
      const answer = await api.call(route.replace(" ", " /api/admin/"), { token, body });
      assert.deepEqual([answer.status, answer.body.field], [400, field]);
    });
  }
});
