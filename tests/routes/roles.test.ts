import assert from "node:assert/strict";
import { ROLES, ROUTES, startTable } from "./table.ts";

Deno.test("every route answers each role as the table says", async (t) => {
  await using table = await startTable();

  await t.step("no route is missing from the table", () => {
    const mounted = table.app.routes.filter(({ path }) => !path.endsWith("*"));
    assert.deepEqual(
      new Set(ROUTES.map(([route]) => route.split("?")[0])),
      new Set(mounted.map(({ method, path }) => `${method} ${path}`)),
    );
  });

  for (const row of ROUTES) {
    await t.step(row[0], async () => {
      const answers = [];
      for (const role of ROLES) answers.push(await table.attempt(row, role));
      assert.deepEqual(answers, row[1]);
    });
  }
});

Deno.test("every write but one-click unsubscribing is refused from another site", async () => {
  await using table = await startTable();
  const accepted = [];
  for (const [route] of ROUTES.filter(([route]) => !route.startsWith("GET"))) {
    const { status } = await table.call(route, { headers: { "sec-fetch-site": "cross-site" } });
    if (status !== 403) accepted.push(route.split("?")[0]);
  }
  assert.deepEqual(accepted, ["POST /api/notifications/unsubscribe"]);
});
