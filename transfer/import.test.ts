import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { OperatorError } from "../common/errors.ts";
import {
  disqus,
  disqusPost,
  disqusThread,
  emptyBlog,
  wxr,
  wxrComment,
  wxrItem,
} from "../tests/support/imports.ts";

const saying = (text: string) => wxr(wxrItem(1, "a", { title: text }, wxrComment(1, text)));
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const declared = (encoding: string, bytes: string) =>
  Buffer.from(saying(bytes).replace("UTF-8", encoding), "latin1");

Deno.test("a file is read however it was saved", async (t) => {
  const text = "café 你好 🙂";
  const cases: [string, string | Uint8Array, string?][] = [
    ["gzipped", gzipSync(saying(text))],
    ["with a byte-order mark", `\uFEFF${saying(text)}`],
    ["in UTF-16", utf16(`\uFEFF${saying(text)}`)],
    ["in big-endian UTF-16 with no mark", utf16(saying(text)).swap16()],
    ["in UTF-8 that claims to be UTF-16", saying(text).replace("UTF-8", "UTF-16")],
    ["in declared GBK", declared("GBK", "\xc4\xe3\xba\xc3"), "你好"],
    ["in declared Latin-1", declared("ISO-8859-1", "caf\xe9"), "café"],
    ["with one broken character", declared("UTF-8", "\xc3\xa9\xc3\xa9 \xe4"), "éé \uFFFD"],
    ["with a replacement character of its own", saying("\uFFFD"), "\uFFFD"],
    ["with Windows line ends", saying(text).replaceAll("\n", "\r\n")],
    ["after a PHP warning", `\nWarning: headers already sent\n${saying(text)}\n<!-- cached -->`],
    ["with control characters", saying("a\0\x08\x1b\x7f\uFFFFb"), "ab"],
    [
      "with references that XML forbids",
      saying("X").replaceAll("<![CDATA[X]]>", "A & B&#0;&#x1F;; &eacute; &#xD83D;&#xDE42;"),
      "A & B; é 🙂",
    ],
  ];
  for (const [name, data, expected = text] of cases) {
    await t.step(name, async () => {
      using blog = emptyBlog();
      await blog.import(data);
      assert.equal(blog.read("blog/a.md").title, expected);
      assert.deepEqual(blog.comments(), [`a: ${expected}`]);
    });
  }
});

Deno.test("a character is whole even where the file is cut into pieces", async () => {
  using blog = emptyBlog();
  const text = "你🙂&amp;".repeat(30_000);
  await blog.import(gzipSync(saying("X").replaceAll("<![CDATA[X]]>", text)));
  assert.equal(blog.comments()[0], `a: ${"你🙂&".repeat(30_000)}`);
});

Deno.test("a bad file is named with its fault, and changes nothing", async (t) => {
  const two = wxr(wxrItem(1, "a", {}, wxrComment(1, "Hi")), wxrItem(2, "b"));
  const ours = '{"format":"novablog","version":1,"spam_words":[{"word":"a"}]';
  const cases: [string, string | Uint8Array, RegExp][] = [
    ["truncated WordPress", two.slice(0, -40), /is truncated: it ends at line \d+, inside <wp:/],
    [
      "truncated Disqus",
      disqus(disqusThread(1, "/a"), disqusPost(1, 1, "Hi")).slice(0, -4),
      /trunc/,
    ],
    ["truncated JSON", ours, /is truncated/],
    ["gzip without its checksum", gzipSync(two).subarray(0, -6), /truncated or damaged gzip/],
    ["mismatched tags", two.replace("</item>", "</entry>"), /not well-formed XML at line 15/],
    ["two documents", two + two, /not well-formed XML/],
    ["text after the JSON", `${ours}}\nx`, /is not valid JSON at line 2/],
    ["a bad field", `${ours},"likes":[{"post_id":"a"}]}`, /bad likes\[0\]\.created_at/],
    ["a newer format", '{"format":"novablog","version":2}', /newer NovaBlog/],
    ["other JSON", '{"db":[{"posts":[]}]}', /unsupported format.*Twikoo/],
    [
      "Commento's export",
      '{"version":1,"comments":[{"commentHex":"a1"}]}',
      /unsupported format.*Waline/,
    ],
    ["a list of something else", '[{"title":"<b>"}]', /unsupported format/],
    ["truncated Twikoo", '[{"_id":"a","nick":"A","comment":"Hi"},{"_id"', /is truncated/],
    ["Artalk without its text", '[{"id":"1","page_key":"/"}]', /bad comment\[0\]\.content/],
    ["a damaged database", "SQLite format 3\0".padEnd(5000, "x"), /damaged database/],
    ["a feed", "<rss><channel><item><title>A</title></item></channel></rss>", /is a feed/],
    ["an undeclared code page", declared("UTF-8", "\xc4\xe3\xba\xc3"), /is not in UTF-8/],
    ["an unknown encoding", declared("EBCDIC-9", "a"), /unknown encoding "EBCDIC-9"/],
    ["a web page", "<!doctype html><title>Log in</title>", /unsupported format.*WordPress/],
    ["a zip archive", "PK\x03\x04", /Unpack it/],
    ["nothing", "", /is empty/],
  ];
  for (const [name, data, message] of cases) {
    await t.step(name, async () => {
      using blog = emptyBlog();
      await assert.rejects(blog.import(data), (error: Error) => {
        assert.match(error.message, message);
        return error instanceof OperatorError && /^Nothing was changed\. .*$/.test(error.message);
      });
      assert.deepEqual(readdirSync(blog.path), []);
    });
  }
});

Deno.test("a dry run counts as the real one would, and creates and changes nothing", async () => {
  using blog = emptyBlog();
  assert.match(await blog.import(saying("Hi"), true), /Would import:\n {2}1 post\n {2}1 comment\n/);
  assert.deepEqual(readdirSync(blog.path), []);

  await blog.import(saying("Hi"));
  const more = wxr(wxrItem(1, "a", {}, wxrComment(1, "Hi"), wxrComment(2, "New")), wxrItem(2, "b"));
  assert.match(
    await blog.import(more, true),
    /1 post\n {2}1 comment\n\nWould skip:\n {2}1 post: already here\n {2}1 comment: already here/,
  );
  assert.deepEqual(blog.files(), ["blog/a.md"]);
  assert.deepEqual(blog.comments(), ["a: Hi"]);
});
