import { parseAtomFeed, parseRssFeed } from "feedsmith";
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { SaxesParser } from "saxes";
import { readProse } from "../../builder/content/text.ts";
import { listFiles } from "../../builder/files.ts";
import { configWith, copyProject } from "../support/project.ts";
import { ROOT, startServer } from "../support/server.ts";

const POSTS = join(ROOT, "tests/fixtures/posts");

Deno.test("posts from other generators build unchanged, under a sub-path", async (t) => {
  using project = copyProject({ "_config.ts": configWith('timeZone: "Asia/Shanghai"') });
  const { code, output } = await project.build(["--content", POSTS], {
    SITE_URL: "https://example.com/sub",
    TZ: "America/Los_Angeles",
  });
  assert.equal(code, 0, output);
  const out = join(project.path, "_site");
  const page = (url: string) => project.read(`_site${url.replace(/\/$/, "/index.html")}`);
  const has = (url: string, ...pieces: string[]) => {
    for (const piece of pieces) assert.ok(page(url).includes(piece), `${url} lacks ${piece}`);
  };
  const manifest = JSON.parse(page("/.novablog/manifest.json"));
  const JEKYLL = "/2016/11/welcome-to-jekyll.html";

  await t.step("files as people save them give the expected pages", () => {
    const cases = JSON.parse(Deno.readTextFileSync(join(POSTS, "expected.json")));
    for (
      const [name, { url, absent, text = [], no_text = [], html = [], distinct_tag_links }]
        of Object.entries(cases)
    ) {
      assert.equal(existsSync(out + url), !absent, name);
      if (absent) continue;
      const shown = readProse(page(url).slice(page(url).indexOf("<body"))).text;
      for (const piece of text) assert.ok(shown.includes(piece), `${name} lacks ${piece}`);
      for (const piece of no_text) assert.ok(!shown.includes(piece), `${name} shows ${piece}`);
      has(url, ...html);
      if (distinct_tag_links) {
        assert.equal(new Set(page(url).match(/\/tags\/[^/"]+\//g)).size, distinct_tag_links);
      }
    }
  });

  await t.step("Astro's hero paths, MDX imports and links to files work", () => {
    has(
      "/blog/astro/first-post/",
      'href="/sub/blog/astro/using-mdx/#a-section"',
      'href="/sub/tags/"',
    );
    assert.match(
      page("/blog/astro/first-post/"),
      /og:image" content="https:\/\/example.com\/sub\/_assets\/wide-1200/,
    );
    has(
      "/blog/astro/using-mdx/",
      "Opening words of Using MDX, at $5.",
      "Only its children",
      '<nova-island name="FlipCard" src="/sub/_assets/',
      '<nova-island name="Counter"',
      '<td colspan="2"><b>Total</b></td>',
      "A <em>partial</em> note.",
      "From $5 to $10",
      '.webp" alt="Imported"',
    );
    for (const utility of [".tracking-widest{", ".uppercase{"]) has(manifest.stylesheet, utility);
  });

  await t.step("Hugo's bundles, covers and static files work, in the site's time zone", () => {
    has(
      "/blog/trip/",
      'alt="The harbour"',
      'id="day-1"',
      'src="/sub/_assets/logo-',
      "2021-05-01T15:30:00.000Z",
    );
    has("/blog/trip/", 'href="/sub/blog/hugo/trip/times.txt"', 'content="We set off early."');
    has("/categories/life/", "A trip");
    has("/categories/life/travel/", "A trip");
    assert.ok(manifest.posts.some(({ id, url }) => id === "hugo/trip" && url === "/blog/trip/"));
  });

  await t.step("Jekyll's, Hexo's and Zola's front matter is understood", () => {
    has(JEKYLL, "/sub/tags/ruby/", "/sub/tags/gems/", "{% highlight ruby %}", 'href="/sub/about/"');
    assert.equal(manifest.posts.find(({ url }) => url === JEKYLL).comments, false);
    has("/categories/技术/运维/", "[译] 部署：从零开始");
    has("/blog/hexo/部署/", '.webp" alt="截图"', "katex-display");
    assert.equal(page("/blog/hexo/部署/").match(/<h1/g).length, 1);
    has("/rust/ferris/", 'href="/sub/blog/trip/#day-1"', "/sub/tags/rust/");
  });

  await t.step("tags that differ in case are one, and tags that would collide are not", () => {
    has("/tags/deno/", "A trip", "First post", "Capital keys");
    assert.equal(new Set(page("/rust/ferris/").match(/\/tags\/net[^/]*\//g)).size, 2);
  });

  await t.step("pages come from Markdown and from components; drafts and sources stay out", () => {
    has("/about/", "Who writes here.");
    has("/now/", "25 posts so far");
    const left = listFiles(out).filter((path) =>
      /future|unpublished|_index|\.(mdx?|tsx)$/.test(path)
    );
    assert.deepEqual(left, []);
  });

  await t.step("every link of every page is under the base and leads to a file", () => {
    const broken = listFiles(out).filter((path) => path.endsWith(".html"))
      .flatMap((path) => [...page(`/${path}`).matchAll(/ (?:href|src)="(\/[^"#?]*)/g)])
      .map(([, link]) => decodeURIComponent(link))
      .filter((link) =>
        !link.startsWith("/sub/_/") &&
        !(link.startsWith("/sub/") && existsSync(out + link.slice(4)))
      );
    assert.deepEqual(broken, ["/sub/no/such/page/"]);
  });

  await t.step("only pages with math load KaTeX's stylesheet, whose fonts are there", () => {
    const [, stylesheet] = /\/sub(\/_assets\/katex-\w+\.css)/.exec(page("/blog/prices/"));
    assert.doesNotMatch(page("/blog/toml/"), /katex/);
    const fonts = [...page(stylesheet).matchAll(/url\((.+?)\)/g)];
    assert.ok(fonts.length && fonts.every(([, font]) => existsSync(join(out, "_assets", font))));
  });

  await t.step("feeds are well formed, with full text and absolute addresses", () => {
    for (const url of ["/rss.xml", "/atom.xml", "/sitemap.xml"]) {
      new SaxesParser().write(page(url)).close();
    }
    const { items } = JSON.parse(page("/feed.json"));
    const { content_html } = items.find(({ title }) => title === "First post");
    assert.match(
      content_html,
      /href="https:\/\/example.com\/sub\/tags\/"[^]*src="https:\/\/example.com\/sub\/_assets/,
    );
    assert.doesNotMatch(
      page("/feed.json"),
      /nova-island|class=\\"(copy|katex-html)|<(a href|img src)=\\"[^h]/,
    );
    const titles = items.map(({ title }) => title);
    assert.ok(titles.includes("Using <script> & friends"));
    assert.deepEqual(parseRssFeed(page("/rss.xml")).items.map(({ title }) => title), titles);
    assert.deepEqual(
      parseAtomFeed(page("/atom.xml")).entries.map(({ title }) => title.value),
      titles,
    );
    has("/sitemap.xml", `<loc>${encodeURI("https://example.com/sub/blog/我的第一篇/")}</loc>`);
    assert.doesNotMatch(page("/sitemap.xml"), /404|login|posts\/trip/);
    has("/robots.txt", "Sitemap: https://example.com/sub/sitemap.xml");
  });

  await t.step("an alias answers 301, and has a page for static hosts", async () => {
    has("/old/trip.html", 'content="0; url=/sub/blog/trip/"');
    await using server = await startServer({ SITE_DIR: out });
    for (const alias of ["/posts/trip", "/posts/trip/", "/old/trip.html"]) {
      const response = await fetch(`${server.origin}/sub${alias}`, { redirect: "manual" });
      await response.body?.cancel();
      assert.deepEqual([response.status, response.headers.get("Location")], [
        301,
        "/sub/blog/trip/",
      ]);
    }
  });

  await t.step("a post's own script is not among those that the server allows", async () => {
    const hash = await crypto.subtle.digest(
      "SHA-256",
      new TextEncoder().encode("window.fromAPost = true"),
    );
    assert.ok(!manifest.scriptHashes.includes(`'sha256-${new Uint8Array(hash).toBase64()}'`));
    assert.ok(manifest.scriptHashes.length >= 2 && manifest.scriptHashes.length <= 5);
  });

  await t.step(
    "warnings name their file and line, many of a kind are folded, and a summary ends",
    () => {
      const expected = [
        /gbk\.md: .*guess.*GBK/,
        /first-post\.md:11: Broken link: \/no\/such\/page\//,
        /first-post\.md:7: No such layout/,
        /trip\/index\.md:23: Missing image: gone\.png/,
        /welcome-to-jekyll\.markdown:19: A <script>/,
        /braces\.md:6: A shortcode or Liquid tag[^]*and 5 more like this/,
        /\nBuilt _site in [\d.]+ s: 25 posts \(3 left out.*\), \d+ pages, 15 warnings\.\n$/,
      ];
      for (const pattern of expected) assert.match(output, pattern);
    },
  );
});
