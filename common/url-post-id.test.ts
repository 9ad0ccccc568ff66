import assert from "node:assert/strict";
import { decodePath } from "./url-post-id.ts";

Deno.test("a path is composed, unless it has a pile of marks", () => {
  assert.equal(decodePath("/e%CC%81"), "/é");
  const piled = `/a${"\u0301\u0316".repeat(2500)}`;
  assert.equal(decodePath(encodeURI(piled)), piled);
});
