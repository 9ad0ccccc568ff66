import assert from "node:assert/strict";
import { join } from "node:path";
import { until } from "../support/process.ts";
import { post } from "../support/project.ts";
import { freePort, ROOT } from "../support/server.ts";
import { config, siteWithPackage } from "./site.ts";

const footer = (words: string) =>
  `export const Footer = () => <footer class="tracking-[.123em]">${words}</footer>;`;

Deno.test("a site's files add to the package's and replace them", async (t) => {
  using site = siteWithPackage();
  site.write({
    "_config.ts": config(),
    "content/blog/a.mdx": post("", `<FlipCard client:load frontTitle="Front" backTitle="Back" />`),
  });
  const page = () => site.read("_site/blog/a/index.html");
  const remove = (path: string) => Deno.removeSync(join(site.path, path), { recursive: true });
  assert.match(await site.ok("build", "--strict"), /^Built _site/m);
  const original = page();

  await t.step("a component, where the package's files import it, with its classes", async () => {
    site.write({ "_includes/components/Footer.tsx": footer("My own footer") });
    await site.ok("build");
    assert.match(page(), /My own footer/);
    assert.match(site.assets(".css"), /letter-spacing:\.123em/);
  });

  await t.step("a replacement can wrap its original", async () => {
    site.write({
      "_includes/components/Footer.tsx":
        `import { Footer as Original } from "novablog/_includes/components/Footer.tsx";
        export const Footer = (props) => <div id="wrapped"><Original {...props} /></div>;`,
    });
    await site.ok("build");
    assert.match(page(), /id="wrapped"><footer.*Published with NovaBlog/);
  });

  await t.step("a helper of an island, on the page and in the browser's code", async () => {
    site.write({
      "islands/content/CardFace.tsx": `import { useState } from "preact/hooks";
        export const CardFace = () => <p>{useState("A new face")[0]}</p>;`,
    });
    await site.ok("build");
    assert.match(page(), /<p>A new face<\/p>/);
    assert.match(site.assets(".js"), /A new face/);
  });

  await t.step("an island of its own, with a package and data that the site has", async () => {
    site.write({
      "node_modules/shout/package.json": `{ "name": "shout", "version": "1.0.0" }`,
      "node_modules/shout/index.js": `module.exports = (text) => text + require("./end.json");`,
      "node_modules/shout/end.json": `" loudly"`,
      "word.json": `"Said"`,
      "islands/Shout.tsx": `import shout from "shout";
        import word from "../word.json" with { type: "json" };
        export default () => <b>{shout(word)}</b>;`,
      "content/shout.mdx": "<Shout client:load />",
    });
    await site.ok("build");
    assert.match(site.read("_site/shout/index.html"), /<b>Said loudly<\/b>/);
    assert.match(site.assets(".js"), / loudly/);
    remove("content/shout.mdx");
  });

  await t.step("a stylesheet that the package's imports, and the first one too", async () => {
    site.write({
      "_includes/styles/lists.css": `@import "novablog/_includes/styles/lists.css";
        .mine { @apply text-accent; }`,
    });
    await site.ok("eject", "main.css");
    await site.ok("build");
    assert.match(site.assets(".css"), /\.mine\{color:var\(--color-accent\)/);
    assert.match(site.assets(".css"), /\.pager/);
  });

  await t.step("deleting them brings the package's back", async () => {
    ["_includes", "islands"].forEach(remove);
    await site.ok("build");
    assert.equal(page(), original);
  });

  await t.step("ejected files build the same page", async () => {
    const paths = (await site.ok("eject")).trim().split("\n");
    const some = paths.filter((path) =>
      /\/(Head|Shell|post|home\.page|FlipCard|base)\./.test(path)
    );
    assert.equal(some.length, 6);
    for (const path of some) await site.ok("eject", path);
    assert.doesNotMatch(site.read("_includes/layouts/post.tsx"), /from "\./);
    await site.ok("build", "--strict");
    const unhashed = (html: string) => html.replace(/_assets\/[^"]+/g, "");
    assert.equal(unhashed(page()), unhashed(original));
  });

  await t.step("eject overwrites nothing, and takes only the theme's files", async () => {
    site.write({ "_includes/components/Footer.tsx": footer("Kept") });
    const cases = [
      ["Footer", /Footer\.tsx is the site's own already/],
      ["../package.json", /The theme has no file/],
      ["builder/build.ts", /The theme has no file/],
    ] as const;
    for (const [path, message] of cases) {
      const { code, output } = await site.run(["eject", path]);
      assert.equal(code, 1);
      assert.match(output, message);
    }
    assert.match(site.read("_includes/components/Footer.tsx"), /Kept/);
  });

  await t.step("a mistake is placed in the site's file", async () => {
    const cases = [
      [`\nexport const Footer = ({ site }) => site.nothing.here;`, /Footer\.tsx:2: .*here/],
      [`\nexport const Footer = () => <p;`, /Footer\.tsx:2: /],
      [`\nimport "./Missing.tsx";\n${footer("")}`, /Missing\.tsx/],
    ] as const;
    for (const [code, message] of cases) {
      site.write({ "_includes/components/Footer.tsx": code });
      const { output } = await site.run(["build"]);
      assert.match(output, message);
      assert.match(output, /^error: _includes\/components\/Footer\.tsx:2/m);
    }
  });
});

Deno.test("a released configuration, layout and plugin work in a site's folder", async () => {
  using site = siteWithPackage();
  const released = Deno.readTextFileSync(join(ROOT, "tests/fixtures/releases/config-1.ts"));
  site.write({
    "_config.ts": `import { z } from "zod";\nimport { mine } from "./builder/plugins/mine.ts";\n` +
      released.replace("links(),", "mine(), links(),").replace(
        "collections: {}",
        `collections: { books: { layout: "book", schema: z.object({ stars: z.int() }) } }`,
      ),
    "builder/plugins/mine.ts": `import type { Plugin } from "../plugin.ts";
      import { digest } from "../files.ts";
      export const mine = (): Plugin =>
        ({ name: "mine", finish: ({ output }) => void output.write("/mine.txt", digest("")) });`,
    "_includes/layouts/book.tsx": `import type { LayoutProps } from "../../common/site.ts";
      import { themeStrings } from "../../common/strings/theme.ts";
      import Counter from "../../islands/Counter.tsx";
      import { Shell } from "../components/Shell.tsx";
      export default ({ site, entry }: LayoutProps) => (
        <Shell site={site} url={entry.url}>
          <h1>{themeStrings("en").featured} {entry.data.stars}</h1><Counter client:load />
        </Shell>
      );`,
    "content/books/dune.md": "---\ntitle: Dune\nstars: 5\n---\n",
  });
  await site.ok("build", "--strict");
  assert.match(site.read("_site/books/dune/index.html"), /Featured 5<\/h1><nova-island/);
  assert.equal(site.read("_site/mine.txt").length, 20);
});

Deno.test("dev takes in the site's first replacement, later ones and its stylesheet", async () => {
  using site = siteWithPackage();
  site.write({
    "_config.ts": config(`css: "styles/own.css",`),
    "styles/own.css": "",
    "content/blog/a.md": post(),
  });
  const PORT = String(freePort());
  const origin = `http://127.0.0.1:${PORT}`;
  await using dev = new Deno.Command(Deno.execPath(), {
    ...site.options(["dev"], { PORT }),
    stdout: "null",
    stderr: "null",
  }).spawn();
  const text = (path: string) => fetch(origin + path).then((answer) => answer.text(), () => "");
  const shows = (words: string) => until(words, async () => (await text("/")).includes(words));

  await shows("Published with NovaBlog");
  site.write({ "_includes/components/Footer.tsx": footer("First footer") });
  await shows("First footer");
  site.write({ "_includes/components/Footer.tsx": footer("Second footer") });
  await shows("Second footer");
  site.write({ "styles/own.css": ".saved { color: red }" });
  await until("the style", async () => {
    const [path] = /\/_assets\/main[^"]+css/.exec(await text("/"))!;
    return (await text(path)).includes(".saved");
  });
  dev.kill();
  assert.equal((await dev.status).code, 0);
});
