import * as fc from "fast-check";
import assert from "node:assert/strict";
import { join } from "node:path";
import { isInside } from "./files.ts";
import { BuildError } from "./report.ts";
import { filePath, pageUrl } from "./urls.ts";

Deno.test("an address is read the same however it was written", () => {
  for (const written of ["a/你", "/a/你/", "./a//你", "/a/%E4%BD%A0/", " /a/你/index.html "]) {
    assert.equal(pageUrl(written), "/a/你/");
  }
  assert.equal(pageUrl("old/post.html"), "/old/post.html");
});

Deno.test("no address leads out of the output folder, or to a hidden or reserved path", async () => {
  const piece = fc.constantFrom(
    "..",
    ".",
    "/",
    "\\",
    "%2e",
    "%2f",
    "%5c",
    "%00",
    "a",
    "api",
    ".novablog",
  );
  await fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      try {
        const path = filePath(pageUrl(pieces.join("")));
        return isInside("/out", join("/out", path)) && !/\/\.|\\|^\/api\//.test(path);
      } catch (error) {
        return error instanceof BuildError;
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});
