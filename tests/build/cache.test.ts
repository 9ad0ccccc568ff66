import assert from "node:assert/strict";
import { join } from "node:path";
import { listFiles } from "../../builder/files.ts";
import { configWith, copyProject, post, snapshot } from "../support/project.ts";

const plugin = (word: string) =>
  `export default { name: "word", source: (text) => text.replace("WORD", "${word}") };`;
const config = (settings = "") =>
  `import word from "./plugins/word.ts";\n${
    configWith(`plugins: [word, ...owners.plugins], ${settings}`)
  }`;

Deno.test("a cached build has the same bytes as a cold one", async (t) => {
  using project = copyProject({
    "_config.ts": config(),
    "plugins/word.ts": plugin("first"),
    "content/blog/a.md": post("tags: [x]", "WORD [b](b.md) $x$\n\n```js\nlet a\n```"),
    "content/blog/b.md": post("title: B"),
    "content/blog/c.mdx": post(
      "",
      'import Part from "./_part.mdx"\n\n<Part />\n\n<Counter client:load />',
    ),
    "content/blog/_part.mdx": "One",
    "content/blog/gone.md": post("tags: [gone]\naliases: [/old/]"),
  });
  const site = join(project.path, "_site");
  let colds = 0;

  async function assertSameAsCold() {
    const cold = join(project.path, `cold-${colds++}`);
    const runs = await Promise.all([
      project.build(),
      project.build(["--out", cold, "--cache", `${cold}-cache`]),
    ]);
    for (const { code, output } of runs) assert.equal(code, 0, output);
    assert.deepEqual(snapshot(site), snapshot(cold));
  }

  await t.step("with no change, no file is written again", async () => {
    const times = () => listFiles(site).map((path) => Deno.statSync(join(site, path)).mtime);
    await project.build();
    const before = times();
    await project.build();
    assert.deepEqual(times(), before);
  });

  await t.step(
    "after posts are edited, moved and removed, and the output is meddled with",
    async () => {
      Deno.removeSync(join(project.path, "content/blog/gone.md"));
      Deno.removeSync(join(site, "login/index.html"));
      project.write({
        "content/blog/b.md": post("title: Renamed\nslug: moved"),
        "content/blog/_part.mdx": "Two",
        "_site/404.html": "Edited by hand",
        "_site/stray/file.txt": "Stray",
      });
      await assertSameAsCold();
      assert.match(project.read("_site/blog/a/index.html"), /<a href="\/blog\/moved\/">b/);
    },
  );

  await t.step("after a body alone is edited, and a feed and a search file are lost", async () => {
    for (const path of ["atom.xml", "search/index/doc-1.json"]) Deno.removeSync(join(site, path));
    await assertSameAsCold();
    const code = "```js\nlet b\n```\n\n```js\nlet a\n```";
    project.write({ "content/blog/a.md": post("tags: [x]", `WORD okapi\n\n${code}`) });
    await assertSameAsCold();
    assert.match(project.read("_site/search/index/terms-0.json"), /"okapi"/);
  });

  await t.step("after a layout and an island change", async () => {
    project.write({
      "_includes/layouts/post.tsx":
        'export default (p) => <html><head /><body class="italic">{p.children}</body></html>;',
      "islands/Counter.tsx": "export default () => <b>New counter</b>;",
    });
    await assertSameAsCold();
    assert.match(project.read("_site/blog/c/index.html"), /class="italic"[^]*New counter/);
  });

  await t.step("after a plugin that the configuration imports changes", async () => {
    project.write({ "plugins/word.ts": plugin("second") });
    await assertSameAsCold();
    assert.match(project.read("_site/blog/a/index.html"), /second/);
  });

  await t.step("after a dependency is swapped", async () => {
    const settings = JSON.parse(project.read("deno.json"));
    settings.imports = { "github-slugger": "./vendor/slugger.ts" };
    project.write({
      "content/blog/b.md": post("", "## Heading"),
      "vendor/slugger.ts":
        "export const slug = (text) => text;\nexport default class { slug = (text) => `v2-${text}` }",
    });
    await project.build();
    project.write({ "deno.json": JSON.stringify(settings) });
    await assertSameAsCold();
    assert.match(project.read("_site/blog/b/index.html"), /id="v2-Heading"/);
  });

  await t.step("after the settings change, and with a damaged cache", async () => {
    project.write({ "_config.ts": config('lang: "zh-CN", permalink: "/:year/:slug/"') });
    await assertSameAsCold();
    assert.match(project.read("_site/2024/a/index.html"), /复制/);
    assert.match(project.read("_site/index.html"), /<a href="\/tags\/">标签</);
    const before = snapshot(site);
    for (const path of listFiles(join(project.path, "_cache"))) {
      project.write({ [`_cache/${path}`]: "Damaged" });
    }
    await project.build();
    assert.deepEqual(snapshot(site), before);
  });
});
