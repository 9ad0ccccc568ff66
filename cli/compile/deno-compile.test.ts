import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writeFiles } from "../../tests/support/build.ts";
import { compile } from "../../tests/support/executable.ts";
import { tempFolder } from "../../tests/support/server.ts";
import { runFlags } from "./run-flags.ts";

/** With the build tools it would be about 190 MB. */
const MAX_EMBEDDED_BYTES = 55e6;

Deno.test("deno compile embeds the server and the site, and no build tool", async () => {
  using folder = tempFolder();
  const [site, out] = [join(folder.path, "site"), join(folder.path, "novablog")];
  writeFiles(site, {
    "index.html": "The packed home page",
    "_assets/island.js": `import "only-a-browser-knows";`,
    ".novablog/manifest.json": `"The packed manifest"`,
    ".git/config": "A dotfile left out",
  });
  writeFiles(folder.path, { "outside.txt": "A linked file left out" });
  Deno.symlinkSync(join(folder.path, "outside.txt"), join(site, "link.txt"));

  // With deno as its own runtime the compile needs no download. The result is only for reading.
  const { code, stdout, stderr } = await compile(["--strict", "--site", site, "--out", out], {
    DENORT_BIN: Deno.execPath(),
  });
  assert.equal(code, 0, stderr);

  const listed = (name: string) => new RegExp(`[─┬] (\\S+/)?${name}[/ ]`).test(stdout);
  const needed = ["_site", "_embed", "server", "libsql", "bcrypt", "nodemailer", "turndown"];
  assert.deepEqual(needed.filter((name) => !listed(name)), [], stdout);
  assert.ok(listed(`${Deno.build.os === "darwin" ? "darwin" : "linux"}-[\\w-]+`), "libSQL's addon");
  const tools = ["builder", "esbuild", "sharp", "shiki", "satteri", "katex", "@?tailwindcss"];
  assert.deepEqual([...tools, "playwright-core"].filter(listed), []);
  assert.doesNotMatch(stdout, /\.test\.ts/);

  const file = readFileSync(out);
  const embeddedBytes = file.length - Deno.statSync(Deno.execPath()).size;
  assert.ok(embeddedBytes < MAX_EMBEDDED_BYTES, `${embeddedBytes} bytes are embedded`);
  for (const text of ["The packed home page", "The packed manifest", "only-a-browser-knows"]) {
    assert.ok(file.includes(text), text);
  }
  assert.ok(!file.includes("A dotfile left out") && !file.includes("A linked file left out"));
});

Deno.test("a compile that cannot be done says why and writes nothing", async () => {
  using folder = tempFolder();
  const out = join(folder.path, "novablog");
  const cases: [string[], RegExp][] = [
    [["--strict", "--site", folder.path, "--out", out], /could not get its runtime/],
    [["--site", join(folder.path, "absent"), "--out", out], /--site is not a folder: .*absent/],
    [["--site", folder.path, "--out", folder.path], /--out must name a file/],
    [["--stritc"], /--stritc.*\nUsage:/],
  ];
  for (const [args, message] of cases) {
    const { code, stderr } = await compile(args, { DENORT_BIN: join(folder.path, "absent") });
    assert.equal(code, 1);
    assert.match(stderr, message);
    assert.ok(!existsSync(out));
  }
});

Deno.test("an executable may not start other programs", () => {
  assert.ok(runFlags().some((flag) => flag.startsWith("--allow-net")));
  assert.deepEqual(runFlags().filter((flag) => /^--allow-(all|run)/.test(flag)), []);
});
