import assert from "node:assert/strict";
import { Body } from "./body.ts";

Deno.test("a body that nobody reads stops growing, and does not pass for whole", async () => {
  const body = new Body();
  for (let n = 0; n < 1000; n++) body.add(new Uint8Array(10_000));
  body.end();
  const reader = body.stream().getReader();
  assert.equal((await reader.read()).value!.length, 70_000);
  await assert.rejects(reader.read(), /cut short/);
});
