import assert from "node:assert/strict";
import { MANIFEST_PATH } from "../../common/manifest.ts";
import { writeFiles } from "../../tests/support/build.ts";
import {
  disqus,
  disqusPost as post,
  disqusThread as thread,
  emptyBlog,
  wxr,
  wxrItem,
} from "../../tests/support/imports.ts";

type Blog = ReturnType<typeof emptyBlog>;

/** Imports one comment on each link, which may be followed by an identifier, and checks its post. */
async function assertMatches(blog: Blog, expected: Record<string, string>) {
  const summary = await blog.import(disqus(
    ...Object.keys(expected).map((page, index) => {
      const [link, id = ""] = page.split(" as ");
      return thread(index + 1, link, { id }) + post(index + 1, index + 1, "Hi");
    }),
  ));
  const found = blog.sql("SELECT post_id FROM comments ORDER BY id");
  assert.deepEqual(
    Object.fromEntries(Object.keys(expected).map((page, index) => [page, found[index].post_id])),
    expected,
  );
  return summary;
}

Deno.test("threads are matched against the built site, and the rest are kept", async () => {
  using blog = emptyBlog();
  const urls = { one: "/posts/first/", 你好: "/posts/你好/", a: "/2019/news/", b: "/2020/news/" };
  writeFiles(blog.env.SITE_DIR, {
    [MANIFEST_PATH]: JSON.stringify({
      site: { url: "https://new.example/sub/" },
      scriptHashes: [],
      posts: Object.entries(urls).map(([id, url]) => ({ id, url })),
      redirects: { "/archives/7.html": "/posts/first/" },
    }),
  });
  const summary = await assertMatches(blog, {
    "http://old.example/sub/2020/news/index.html?utm=1#disqus": "b",
    "https://old.example/2019/News": "a",
    "https://old.example/posts/%E4%BD%A0%E5%A5%BD/": "你好",
    "https://old.example/archives/7.html": "one",
    "https://old.example/2012/03/first.html": "one",
    "https://cache.example/search as one": "one",
    "https://cache.example/search as /2020/news/": "b",
    "https://old.example/2021/news/": "2021/news",
    "https://old.example/%E6%97%A7/?page=2": "旧",
    "https://old.example/?p=5": "disqus-thread-10",
    "": "disqus-thread-11",
  });
  assert.match(summary, /move-post.*\n {2}2021\/news {2}\(1 comment, https:\/\/old.example\/2021/);
});

Deno.test("threads are matched against the content folder when nothing is built", async () => {
  using blog = emptyBlog();
  writeFiles(blog.contentDir, {
    "blog/Notes/My Post.md": "Text",
    "blog/2014-05-06-dated.markdown": "Text",
    "blog/x.md": "\uFEFF---\r\nid: pinned\r\nredirect_from: [/was/here/]\r\n---\r\n",
    "blog/y.md": '+++\nurl = "/own/address.html"\n+++\n',
    "blog/about.md": "Text",
    "about.md": "Text",
  });
  await blog.import(wxr(wxrItem(12, "imported")));
  await assertMatches(blog, {
    "https://old.example/blog/notes/my-post/": "notes/my-post",
    "https://old.example/2014/05/06/dated.html": "2014-05-06-dated",
    "https://old.example/was/here": "pinned",
    "https://old.example/blog/pinned/": "pinned",
    "https://old.example/own/address.html": "y",
    "https://old.example/about/": "page/about",
    "https://old.example/?p=12": "imported",
    "https://old.example/renamed/ as 12 http://www.old.example/?p=12": "imported",
  });
});

Deno.test("comments keep their threads and states, in any order, once", async () => {
  using blog = emptyBlog();
  const exported = disqus(
    post(2, 1, "<p>Reply</p>", '<parent dsq:id="1"/>'),
    post(1, 1, "<p>Top</p>"),
    post(3, 1, "Removed", "<isDeleted>true</isDeleted>"),
    post(4, 1, "Survivor", '<parent dsq:id="3"/>'),
    post(5, 1, "Removed too", "<isDeleted>true</isDeleted>"),
    post(6, 1, "Pills", "<isSpam>true</isSpam>"),
    post(7, 404, "Lost"),
    post(8, 2, "Hidden"),
    thread(1, "https://old.example/a/"),
    thread(2, "https://old.example/b/", { isDeleted: "true" }),
    thread(3, "https://old.example/no-comments/"),
  );
  assert.doesNotMatch(await blog.import(exported), /no-comments/);
  assert.match(await blog.import(exported), /Imported:\n {2}nothing/);
  assert.deepEqual(blog.comments(), [
    "a:  (deleted)",
    "a: Pills (spam)",
    "a: Reply < Top",
    "a: Survivor < ",
    "a: Top",
    "b: Hidden (pending)",
    "disqus-thread-404: Lost",
  ]);
  assert.doesNotMatch(JSON.stringify(blog.sql("SELECT * FROM comments")), /192\.0\.2|Removed/);
});
