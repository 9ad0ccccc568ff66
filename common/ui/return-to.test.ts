import assert from "node:assert/strict";
import * as fc from "fast-check";
import { returnPath } from "./return-to.ts";

Deno.test("an address within the site becomes a path, with its query and fragment", () => {
  const base = new URL("https://example.com/blog/");
  assert.equal(returnPath("/blog/a/?b=1#comment-2", base), "/blog/a/?b=1#comment-2");
  assert.equal(returnPath("https://example.com/blog/你/", base), "/blog/%E4%BD%A0/");
});

Deno.test("an address outside the site, or outside its sub-path, is dropped", () => {
  const outside = [
    "",
    "https://other.example/",
    "http://example.com/",
    "//other.example/",
    "/\\other.example/",
    "/\t/other.example/",
    "/.//other.example/",
    "javascript:alert(1)",
    "blob:https://example.com/x",
    "http://[",
  ];
  for (const address of outside) {
    assert.equal(returnPath(address, new URL("https://example.com/")), undefined, address);
  }
  for (const address of ["/", "/blogger/", "/blog/../shop/", "/blog/%2e%2e/shop/"]) {
    assert.equal(returnPath(address, new URL("https://example.com/blog/")), undefined, address);
  }
});

Deno.test("no address yields a path that a browser would read as another origin", async () => {
  const base = new URL("https://example.com/");
  const piece = fc.constantFrom("/", "\\", ".", "..", "\t", "%2f", "@", ":", "https:", "a.example");
  await fc.assert(
    fc.property(fc.array(piece, { maxLength: 8 }), (pieces) => {
      assert.equal(new URL(returnPath(pieces.join(""), base) ?? "/", base).origin, base.origin);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
