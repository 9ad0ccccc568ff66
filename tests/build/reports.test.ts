import assert from "node:assert/strict";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { MANIFEST_PATH } from "../../common/manifest.ts";
import { copyProject } from "../support/project.ts";
import { ROOT } from "../support/server.ts";

const REPORTS = join(ROOT, "tests/fixtures/reports");

Deno.test("posts like those that failed on real blogs come out right", async (t) => {
  using project = copyProject();
  // One build for all: each case is a folder of the blog.
  for (const { name } of Deno.readDirSync(REPORTS)) {
    cpSync(join(REPORTS, name, "blog"), join(project.path, "content/blog", name), {
      recursive: true,
    });
  }
  const lines = project.read("content/blog/line-breaks/a.md");
  project.write({ "content/blog/line-breaks/b.md": lines.replace("date:", "breaks: true\ndate:") });
  const { code, output } = await project.build(["--verbose"]);
  assert.equal(code, 0, output);
  const page = (path: string) => project.read(`_site/blog/${path}/index.html`);
  const exists = (path: string) => existsSync(join(project.path, "_site/blog", path));
  const items = JSON.parse(project.read("_site/feed.json")).items;
  const item = (path: string) => items.find(({ url }) => url.endsWith(`/${path}/`));

  await t.step("private posts, remarks and drafts are withheld", () => {
    for (const path of ["password/a", "password/c", "html-post", "json-front-matter"]) {
      assert.ok(!exists(path), path);
    }
    assert.equal(item("password/b").content_html.trim(), "<p>Seen.</p>");
  });

  await t.step("front matter has the values that its YAML gives", () => {
    assert.match(page("yaml-anchor/a"), /"\/tags\/fern\/"/);
    assert.match(page("yaml-anchor/a"), /"\/categories\/fern\/"/);
    assert.equal(item("yaml-anchor-scalar/a").summary, "Firing day");
    assert.deepEqual(item("yaml-list/a").tags, ["clay", "glaze"]);
    assert.equal(item("date-offset/a").date_published, "2021-06-04T03:30:00.000Z");
    assert.equal(item("2019/04/02/kiln").date_published, "2019-04-02T00:00:00.000Z");
  });

  await t.step("aliases redirect, and file names keep their released addresses", () => {
    assert.deepEqual(JSON.parse(project.read(`_site/${MANIFEST_PATH}`)).redirects, {
      "/old-kiln/": "/blog/alias-languages/kiln/",
      "/blog/alias-relative/old/kiln/": "/blog/alias-relative/notes/a/",
    });
    assert.ok(item("url-case/2024-05-02-kiln-log") && item("url-case/glaze-20"));
  });

  await t.step("there are four formulas, of which one is a display", () => {
    const html = item("math/a").content_html;
    const formulas = [...html.matchAll(/x-tex">(.*?)</g)].map(([, tex]) => tex.trim());
    assert.deepEqual(formulas, ["r_1^2", "x^2", "y", "P(R|W)"]);
    assert.equal(html.match(/katex-display/g).length, 1);
    assert.match(html, /<p>Inline <span class="katex">.* in kramdown\.<\/p>[^]*<td>rain<\/td>/);
  });

  await t.step("a code block has its title and its marked line", () => {
    assert.match(page("fence-meta/a"), /code-title">kiln\.js</);
    assert.match(item("fence-meta/a").content_html, /<mark[^>]*>let b = 2;<\/mark>/);
  });

  await t.step("today's Markdown renders, in the page and in the feed", () => {
    for (const html of [page("leftover-syntax/a"), item("leftover-syntax/a").content_html]) {
      assert.match(html, /\/blog\/leftover-syntax\/b\/">b<\/a> 🎉 <mark>hot<\/mark>/);
      assert.match(html, /callout-note[^]*Note[^]*<p>Hot\.[^]*callout-tip[^]*<p>Wait\./);
      assert.doesNotMatch(html, /<b>|googleapis/);
    }
    assert.match(page("leftover-syntax/a"), /<svg[^]*>A<\/text>[^]*>B<\/text>/);
    assert.match(item("leftover-syntax/a").content_html, /<details open>.*graph TD; A--(>|&gt;)B/);
    assert.doesNotMatch(item("leftover-syntax/a").content_html, /<svg/);
  });

  await t.step("line ends are breaks only where that is asked for", () => {
    assert.match(page("line-breaks/a"), /河边时间/);
    assert.match(page("line-breaks/b"), /河边<br>\s*时间/);
  });

  await t.step("a link to a missing fragment is a warning, and the only one", () => {
    assert.match(output, /zola-anchor.a\.md:5: Broken link to a #fragment: #wet-dry-clay/);
    assert.equal(output.match(/#fragment/g).length, 1);
  });

  await t.step("an animated PNG is shown as it is", () => {
    const [, src] = page("apng/a").match(/<img src="(.+?)"/);
    assert.ok(project.read(`_site${src}`).includes("acTL"));
  });
});
