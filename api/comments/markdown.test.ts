import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { textOf } from "./html.ts";
import { renderComment } from "./markdown.ts";

Deno.test("comment Markdown gives the documented elements and nothing more", () => {
  const link = (href: string, text: string) =>
    `<p><a href="${href}" rel="nofollow ugc">${text}</a></p>`;
  const cases = [
    [
      "*a* **b** ~~c~~ `<d>`",
      "<p><em>a</em> <strong>b</strong> <s>c</s> <code>&lt;d&gt;</code></p>",
    ],
    ["**注意：**这里", "<p><strong>注意：</strong>这里</p>"],
    ["a\nb", "<p>a<br>b</p>"],
    ["> a", "<blockquote><p>a</p></blockquote>"],
    ["- a\n- b", "<ul><li>a</li><li>b</li></ul>"],
    ["```hidden\n<a>\n```", "<pre><code>&lt;a&gt;</code></pre>"],
    ["[a](https://a.example/?b&c)", link("https://a.example/?b&amp;c", "a")],
    ["[a](mailto:a@example.com)", link("mailto:a@example.com", "a")],
    ["https://example.com", link("https://example.com", "https://example.com")],
    ["[a](javascript:b)", "<p>[a](javascript:b)</p>"],
    ["[a]()", "<p>a</p>"],
    ["[a](/admin/)", "<p>[a](/admin/)</p>"],
    ["main.py and README.md", "<p>main.py and README.md</p>"],
    ["<b>a</b>", "<p>&lt;b&gt;a&lt;/b&gt;</p>"],
    ["![a *b*](https://example.com/a.png)", link("https://example.com/a.png", "a b")],
    ["![](https://example.com/a)", link("https://example.com/a", "https://example.com/a")],
    ["[![a](https://example.com/a.png)](https://example.com)", link("https://example.com", "a")],
    ['![<"](https://example.com/")', link("https://example.com/%22", "&lt;&quot;")],
    ["![a](javascript:b)", "<p>![a](javascript:b)</p>"],
    ["![a]()", "<p>a</p>"],
    ["# a", "<p># a</p>"],
  ];
  for (const [source, html] of cases) {
    assert.equal(renderComment(source).replaceAll("\n", ""), html);
  }
});

Deno.test("what nests too deep or grows too large is shown whole, as it was typed", () => {
  const swollen = [
    ">".repeat(9) + " end",
    ">".repeat(1990) + " end",
    "- ".repeat(9) + "end",
    "*".repeat(400) + "end" + "*".repeat(400),
    ">>>>>>a\n\n".repeat(220) + "end",
    "a@b.cn ".repeat(280) + "end",
  ];
  for (const source of swollen) {
    const html = renderComment(source);
    assert.equal(textOf(html), source.replace(/\s+/g, " "));
    assert.ok(Buffer.byteLength(html) <= 12_000);
    assert.doesNotMatch(html, /<(?!\/?p>|br>)/);
  }
  assert.equal(renderComment(">".repeat(8) + " a").split("<blockquote>").length, 9);
  assert.match(renderComment("**字**" + "字".repeat(1995)), /<strong>/);
  assert.match(renderComment("An *imported* essay.\n\n".repeat(2000)), /<em>/);
});
