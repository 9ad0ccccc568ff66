import assert from "node:assert/strict";
import { sitemap } from "../../../builder/plugins/sitemap.ts";
import { copyProject, post } from "../../support/project.ts";

Deno.test("wiki links and embeds find posts and files by name, under a sub-path", async (t) => {
  using project = copyProject({
    "content/blog/trip/Day One.md": post(
      "title: Arrival\naliases: [first day]",
      "We came. ^came\n\n## What: we ate?\n\nRice[^1] ![](map.svg) ![[host]]\n\n## Sleep\n\nLate.\n\n[^1]: Cold.",
    ),
    "content/blog/trip/map.svg": '<svg width="20" height="10"/>',
    "content/blog/trip/song.mp3": "",
    "content/blog/trip/notes.md": post(),
    "content/blog/home/notes/index.md": post(),
    "content/blog/home/host.md": post(
      "",
      [
        "[[day one]] [[Arrival|a_b_c]] [[First Day#What we ate]] [[notes]] [[trip/notes]] [[gone|Gone]]",
        "| a |\n|---|\n| [[Day One\\|cell]] |",
        "![[MAP.svg|A map|40]]\n**Bold** ![[song.mp3]]",
        "Before ![[Day One#What we ate]] after ![[Day One#^came]]",
        "[x](#top) [y](../trip/Day%20One.md#sleep) [z](../trip/Day%20One.md#wake)",
      ].join("\n\n"),
    ),
    "content/blog/other.mdx": post(
      "",
      "![[map.svg]]\n\n## Own {#My_id}\n\n<Fragment>[[#Own]]</Fragment>",
    ),
  });
  const { code, output } = await project.build([], { SITE_URL: "https://example.com/s/" });
  assert.equal(code, 0, output);
  const html = project.read("_site/blog/home/host/index.html");
  const day = "/s/blog/trip/day-one/";

  await t.step("by file name, title or alias, the nearest first", () => {
    const links = [
      `${day}">day one`,
      `${day}">a_b_c`,
      `${day}">cell`,
      `${day}#what-we-ate">First Day &gt; What we ate`,
      '/s/blog/home/notes/">notes',
      '/s/blog/trip/notes/">trip/notes',
    ];
    for (const link of links) assert.ok(html.includes(`<a href="${link}</a>`), link);
  });

  await t.step("pictures and sound, in MDX too", () => {
    assert.match(
      html,
      /<img src="\/s\/_assets\/map-\w+\.svg" alt="A map" width="40".*height="20">\n<strong>/,
    );
    assert.match(html, /<audio src="\/s\/blog\/trip\/song\.mp3" controls/);
    assert.match(
      project.read("_site/blog/other/index.html"),
      /<img src="\/s\/_assets\/map-[^]*<h2 id="My_id">Own<[^]*#My_id">Own</,
    );
  });

  await t.step("a section or a block is quoted once, with its own links", () => {
    assert.match(
      html,
      /<p>Before <\/p><blockquote class="embed">[^]*Rice[^]*<p>after <\/p>.*<p>We came\.<\/p>/,
    );
    assert.ok(html.includes(`href="${day}#user-content-fn-1"`));
    assert.doesNotMatch(html, /Late\.|id="what-we-ate"|data-embed|data-wiki/);
  });

  await t.step("what is not there is a warning", () => {
    assert.match(html, /<\/a> Gone<\/p>/);
    assert.match(output, /host\.md:5: A wiki link names nothing.*: gone/);
    assert.match(output, /host\.md:16: Broken link to a #fragment: \/blog\/trip\/day-one\/#wake/);
    assert.match(output, / 2 warnings/);
  });
});

Deno.test("a sitemap is split, under an index, only past 50,000 addresses", () => {
  function filesFor(count: number) {
    const files = {};
    sitemap().finish({
      site: { href: (url) => url, absolute: (url) => `https://example.com${url}` },
      pages: Array.from({ length: count }, (_, index) => ({ url: `/${index}/` })),
      output: { has: (url) => url in files, write: (url, text) => files[url] = text },
    });
    return files;
  }
  assert.deepEqual(Object.keys(filesFor(50_000)), ["/sitemap.xml", "/robots.txt"]);
  const files = filesFor(50_001);
  assert.match(
    files["/sitemap.xml"],
    /<sitemapindex[^]*com\/sitemap-1\.xml<[^]*com\/sitemap-2\.xml</,
  );
  assert.deepEqual([1, 2].map((part) => files[`/sitemap-${part}.xml`].match(/<url>/g).length), [
    50_000,
    1,
  ]);
});
