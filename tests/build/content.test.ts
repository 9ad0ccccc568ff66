import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { listFiles } from "../../builder/files.ts";
import { configWith, copyProject, post } from "../support/project.ts";

const sidewaysPhoto = await sharp({
  create: { width: 1000, height: 600, channels: 3, background: "red" },
})
  .withMetadata({ orientation: 6 })
  .withExifMerge({ IFD3: { GPSLatitudeRef: "N", GPSLatitude: "51/1 30/1 0/1" } })
  .jpeg().toBuffer();

const COLLECTIONS = `collections: {
  books: { layout: "book", schema: z.object({ stars: z.number().max(5), read: z.boolean().default(true) }) },
}`;

Deno.test("an author's own pictures, collections, pages and addresses", async (t) => {
  using project = copyProject({
    "_config.ts": configWith(COLLECTIONS),
    "_includes/layouts/book.tsx":
      "export default ({ entry }) => <html><head /><body>{entry.data.stars} stars, {`${entry.data.read}`}</body></html>;",
    "content/books/dune.md": "---\ntitle: Dune\nstars: 4\n---\n",
    "content/shelf.page.tsx": `export default function* ({ collections }) {
      yield { url: "/shelf/", content: <html><head /><body>{collections.books[0].url}</body></html> };
    }`,
    "content/index.md": "My own home page",
    "content/tags/index.md": "---\ntitle: Stub\n---\n",
    "content/robots.txt": "Mine",
    "content/about.md": "# About",
    "content/blog/about.md": post(),
    "content/blog/photo/index.md": post(
      "cover: my photo.JPG",
      '![A](my photo.JPG)\n\n<img src="my%20photo.JPG" width="300">\n\n![](bad.png)',
    ),
    "content/blog/photo/my photo.JPG": sidewaysPhoto,
    "content/blog/photo/bad.png": "Not a picture",
    "content/blog/2020.md": "---\ndate: 2020-01-01\nslug: review\n---\n",
    "content/blog/2019.md": "---\ndate: 2019-01-01\nslug: review\n---\n",
    "content/blog/renamed.md": post("id: first-name"),
    "content/blog/committed.md": "No date.",
    "content/blog/draft.md": post("draft: true"),
  });
  for (
    const args of [["init"], ["add", "content"], [
      "commit",
      "-m",
      "Add",
      "--date",
      "2015-06-07T08:00:00Z",
    ]]
  ) {
    const identity = [
      "-c",
      "user.name=Test",
      "-c",
      "user.email=test@example.com",
      "-c",
      "commit.gpgsign=false",
    ];
    new Deno.Command("git", { args: [...identity, ...args], cwd: project.path }).outputSync();
  }
  const { code, output } = await project.build(["--drafts"]);
  assert.equal(code, 0, output);
  const site = join(project.path, "_site");

  await t.step("a photo is upright, sized, responsive, and lazy unless it is the hero", () => {
    const [hero, inText, narrowed] = project.read("_site/blog/photo/index.html").match(
      /<img[^>]*>/g,
    );
    for (const tag of [hero, inText]) {
      assert.match(tag, /srcset="\S+-480-\w+\.webp 480w, \S+ 600w"/);
      assert.match(tag, /width="600" height="1000"/);
    }
    assert.deepEqual([hero, inText].map((tag) => tag.includes('loading="lazy"')), [false, true]);
    assert.match(narrowed, /width="300".*height="500"/);
    assert.match(output, /index\.md:9: An image cannot be read/);
  });

  await t.step("no published form of it, the copy included, says where it was taken", async () => {
    const photos = listFiles(site).filter((path) => /\.(webp|JPG)$/.test(path));
    assert.equal(photos.length, 3);
    assert.ok((await sharp(sidewaysPhoto).metadata()).exif);
    for (const path of photos) {
      const { exif, width, height } = await sharp(join(site, path)).metadata();
      assert.ok(!exif && height > width, path);
    }
  });

  await t.step(
    "a collection has its layout and its schema's defaults, and generators see it",
    () => {
      assert.match(project.read("_site/books/dune/index.html"), /4 stars, true/);
      assert.match(project.read("_site/shelf/index.html"), /\/books\/dune\//);
    },
  );

  await t.step("the author's home page and robots.txt replace the built-in ones", () => {
    assert.match(project.read("_site/index.html"), /My own home page/);
    assert.equal(project.read("_site/robots.txt"), "Mine");
    assert.doesNotMatch(project.read("_site/tags/index.html"), /Stub/, "an empty page does not");
  });

  await t.step("the oldest post keeps a shared slug, and a page never takes a post's id", () => {
    const { posts } = JSON.parse(project.read("_site/.novablog/manifest.json"));
    const urls = Object.fromEntries(posts.map(({ id, url }) => [id, url]));
    assert.deepEqual(
      [urls["2019"], urls["2020"], urls.about, urls["page/about"]],
      ["/blog/review/", "/blog/2020/", "/blog/about/", "/about/"],
    );
    assert.equal(urls["first-name"], "/blog/first-name/");
    assert.match(output, /2020\.md:3: A slug is used twice: content\/blog\/2019\.md/);
  });

  await t.step("an undated post takes the date of its first commit, with a warning", () => {
    assert.match(project.read("_site/blog/committed/index.html"), /2015-06-07/);
    assert.match(output, /committed\.md: No pubDate/);
  });

  await t.step("--drafts builds a draft, and keeps it out of the sitemap and the feeds", () => {
    assert.ok(existsSync(join(site, "blog/draft/index.html")));
    for (const name of ["sitemap.xml", "rss.xml"]) {
      assert.doesNotMatch(project.read(`_site/${name}`), /draft/);
    }
  });

  await t.step("an entry that does not fit its schema is an error on its line", async () => {
    project.write({ "content/books/bad.md": "---\ntitle: Bad\nstars: 9\n---\n" });
    assert.match((await project.build()).output, /bad\.md:3: stars: Too big[^]*1 error/);
  });
});

Deno.test("deno task new starts a post that builds, and never overwrites one", async () => {
  using project = copyProject();
  const create = () =>
    new Deno.Command(Deno.execPath(), {
      args: ["task", "-q", "new", '你好: "C++" & more'],
      cwd: project.path,
    }).output();
  assert.ok((await create()).success);
  assert.match(new TextDecoder().decode((await create()).stderr), /你好-c-more\.md exists/);
  assert.equal((await project.build(["--strict"])).code, 0);
  assert.match(
    project.read("_site/blog/你好-c-more/index.html"),
    /你好: &quot;C\+\+&quot; &amp; more/,
  );
});
