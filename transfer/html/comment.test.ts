import * as fc from "fast-check";
import { Parser } from "htmlparser2";
import assert from "node:assert/strict";
import { renderComment } from "../../api/comments/markdown.ts";
import { commentMarkdown } from "./comment.ts";
import { escapeHtml } from "../../common/escape-html.ts";

Deno.test("a comment's HTML becomes the Markdown that comments may use", () => {
  const cases = {
    "<p>One<br>two</p><p>Three</p>": "One\ntwo\n\nThree",
    "<p>One<br><i>two</i></p><p>Three</p>": "One\n*two*\n\nThree",
    "<blockquote>Quoted</blockquote><code>a_*b</code>": "> Quoted\n\n`a_*b`",
    "<pre><code>a<br>  b</code></pre>": "```\na\n  b\n```",
    "<h2>Big</h2><hr>": "**Big**",
    '<a href="https://a.example/long_path">https://a.example/lo...</a>':
      "<https://a.example/long_path>",
    '<img src="https://a.example/a.png" alt="A cat">': "[A cat](https://a.example/a.png)",
    '<a href="javascript:a()">A</a><script>a()</script>': "A",
    "See https://a.example/_a_/": "See https://a.example/_a_/",
    "wow!<a href='http://a.b'>l</a>": "wow\\![l](http://a.b)",
    "<code>vec!<span>[1]</span></code>": "`vec![1]`",
    "<ol start=3><li><p>a<li><p>c</ol>": "3. a\n\n4. c",
    "a < b &amp;&amp; c": "a < b && c",
  };
  for (const [html, markdown] of Object.entries(cases)) {
    assert.equal(commentMarkdown(html), markdown);
  }
});

Deno.test("a comment's text is shown as it was, whatever it looks like", async () => {
  const pieces = [..."*_`~#>-+=|[]()!<&;\\.$ a1中", "amp;", "\n"];
  const words = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((all) => all.join(""));
  const squeezed = (text: string) => text.replace(/\s+/g, "");
  await fc.assert(
    fc.property(words, (text) => {
      let shown = "";
      const markdown = commentMarkdown(escapeHtml(text).replaceAll("\n", "<br>"));
      new Parser({ ontext: (part) => shown += part }).end(renderComment(markdown));
      assert.equal(squeezed(shown), squeezed(text));
    }),
    { seed: 1, numRuns: 1000 },
  );
});
