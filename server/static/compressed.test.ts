import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { writeFiles } from "../../tests/support/build.ts";
import { tempFolder } from "../../tests/support/server.ts";
import { CompressedCopies } from "./compressed.ts";
import { Folder } from "./folder.ts";

const TEXTS = {
  "a.html": "A".repeat(999),
  "b.html": "B".repeat(999),
  "feed.xml": "C".repeat(999_999),
};

Deno.test("each version of a file is compressed once, and leaves nothing on disk", async () => {
  using site = tempFolder();
  writeFiles(site.path, TEXTS);
  const [folder, copies] = [new Folder(site.path), new CompressedCopies(site.path)];
  const [a, b, feed] = await Promise.all(Object.keys(TEXTS).map((name) => folder.find(`/${name}`)));
  for (const pass of ["from the files", "with the files gone"]) {
    assert.equal(`${brotliDecompressSync(copies.of(a, "br"))}`, TEXTS["a.html"], pass);
    assert.equal(`${gunzipSync(copies.of(b, "gzip"))}`, TEXTS["b.html"], pass);
    const { start, length } = await copies.ofLarge(feed);
    assert.ok(`${gunzipSync(copies.read(start, length))}` === TEXTS["feed.xml"], pass);
    for (const name of readdirSync(site.path)) {
      assert.ok(name in TEXTS);
      Deno.removeSync(join(site.path, name));
    }
  }
});

Deno.test("a file that changes while it is compressed does not spoil the old version's copy", () => {
  using site = tempFolder();
  writeFiles(site.path, TEXTS);
  const copies = new CompressedCopies(site.path);
  const file = new Folder(site.path).find("/a.html");
  writeFiles(site.path, { "a.html": "Changed" });
  copies.of(file, "gzip");
  writeFiles(site.path, TEXTS);
  assert.equal(`${gunzipSync(copies.of(file, "gzip"))}`, TEXTS["a.html"]);
});

Deno.test("files are still compressed when no copy can be kept", () => {
  using site = tempFolder();
  writeFiles(site.path, TEXTS);
  const copies = new CompressedCopies(join(site.path, "missing"));
  const file = new Folder(site.path).find("/a.html");
  assert.equal(`${gunzipSync(copies.of(file, "gzip"))}`, TEXTS["a.html"]);
});
