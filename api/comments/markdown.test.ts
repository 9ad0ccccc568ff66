import assert from "node:assert/strict";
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
    ["# a", "<p># a</p>"],
  ];
  for (const [source, html] of cases) {
    assert.equal(renderComment(source).replaceAll("\n", ""), html);
  }
  assert.doesNotMatch(renderComment("![a](https://example.com/a.png)"), /<img/);
});
