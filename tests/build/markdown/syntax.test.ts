import assert from "node:assert/strict";
import { readProse } from "../../../builder/content/text.ts";
import { readFenceInfo } from "../../../builder/markdown/fence-info.ts";
import { dropLiquidComments } from "../../../builder/markdown/liquid-comments.ts";
import { formulasIn, render } from "./render.ts";

const htmlOf = async (text: string, options = {}) =>
  (await render(text, options)).html.replaceAll("\n", "");

Deno.test("text that only looks like the newer syntax stays as it is", async () => {
  const texts = [
    "a == b and c == d, x==1 or y==2, ===, a ==> b <== c",
    "10:100:20, std::x::y, a:b:c, :nosuch:, 12:30",
    "[[1, 2], [3]] [[1,2]] df[[a]] [[ -f x ]] x ^2",
    "Use [TOC] or ::: here",
    "Java中==和equals的区别，==比较的是地址",
    '"==" and "==" differ',
    "(==) or (==)",
    "2 ^100",
  ];
  for (const text of texts) {
    assert.equal(readProse((await render(text)).html).text, text);
  }
  const code = "==a== :tada: [[a]] \\(x^2\\)";
  assert.equal(await htmlOf(`\`${code}\``), `<p><code>${code}</code></p>`);
  const tagged = "<p>In <code>a <b>b</b> ==a== :tada: [[a]]</code> 🎉</p>";
  assert.equal(await htmlOf(tagged.slice(3, -6) + ":tada:"), tagged);
  assert.match(
    (await render("~~~\n:::tip\n> [!NOTE]\n:::\n~~~")).html,
    /:::tip\n&gt; \[!NOTE\]\n:::/,
  );
});

Deno.test("a callout has a title, may fold and nest, and speaks the site's language", async () => {
  const title = (text: string, tag = "div") =>
    `<${tag} class="callout-title"><strong>${text}</strong></${tag}>`;
  const tip = `<blockquote class="callout callout-tip">${
    title("A <em>b</em>")
  }<p>c</p></blockquote>`;
  for (
    const text of ["> [!TIP] A *b*\n> c", ":::tip[A *b*]\nc\n:::", "::: hint A *b*\n\nc\n\n:::"]
  ) {
    assert.equal(await htmlOf(text), tip, text);
    assert.equal(await htmlOf(text, { breaks: true }), tip, text);
  }
  assert.ok(
    (await htmlOf("::::note\n:::tip[A *b*]\nc\n:::\n::::")).endsWith(`${tip}</blockquote>`),
  );
  assert.ok(
    (await htmlOf("> [!WARNING]\n> 小心", { lang: "zh-CN" })).includes(`${title("警告")}<p>小心`),
  );
  assert.ok(
    (await htmlOf("> [!faq]-\n> c")).startsWith(
      `<details class="callout callout-important">${title("Faq", "summary")}`,
    ),
  );
  assert.match(await htmlOf("> [!note]+\n> c"), /^<details [^>]*open/);
  assert.deepEqual((await render("a\n\n:::tip\nb")).warnings.map(({ line }) => line), [3]);
});

Deno.test("brackets are formulas when they hold TeX, and not when they are escaped", async () => {
  assert.deepEqual(
    await formulasIn(String.raw`\(n\), \(a*b*c\), \\(x\_1\\), \[ \sum x^{{2}} \] and \(2\)`),
    ["n", "a*b*c", "x_1", "\\sum x^{{2}}", "2"],
  );
  assert.match((await formulasIn("> \\[\n> a\n> =\n> - b\n> \\]"))[0], /^a\s+=\s+- b$/);
  assert.deepEqual(
    await formulasIn(
      String.raw`\[1\] \[^1\] \[my\_var\] \[a link\](b) file\(s\) \(2019\) \(见下\)`,
    ),
    [],
  );
  assert.deepEqual(await formulasIn(String.raw`dp\[i\]\[j+1\] with \[key=val\]`), []);
  assert.deepEqual(await formulasIn(String.raw`\(a\) first, \(b\) second`), []);
  assert.deepEqual(await formulasIn(String.raw`So:${"\n"}\[a+b\] and \[x^2\]`), ["a+b", "x^2"]);
});

Deno.test("a bar in a table's formula is no border, and a border between prices is", async () => {
  assert.deepEqual(await formulasIn("| $|x|$ | b |\n|-|-|\n| $$a|b$$ | \\(c|d_1\\) |"), [
    "|x|",
    "a|b",
    "c|d_1",
  ]);
  assert.match(await htmlOf("|a|b|\n|-|-|\n|$a|$b|"), /<td>\$a<\/td><td>\$b<\/td>/);
});

Deno.test("marks and emoji keep a heading's anchor, and the contents list it", async () => {
  const { html, headings } = await render(
    "[TOC]\n\n## :tada: ==Hot **x**==\n\n### B\n\n## C {#b}\n\n:+1::tada:",
  );
  assert.deepEqual(headings.map(({ slug }) => slug), ["tada-hot-x", "b-1", "b"]);
  assert.match(
    html,
    /^<nav[^>]*><ul><li><a href="#tada-hot-x">🎉 Hot x<\/a><ul><li><a href="#b-1">/,
  );
  assert.match(html, /🎉 <mark>Hot <strong>x<\/strong><\/mark>[^]*<p>👍🎉<\/p>/);
});

Deno.test("a block's id may follow it on its line or on the next", async () => {
  for (const text of ["A ^my-id", "> A\n^my-id", "A\n\n^my-id", "![[a.png]]^my-id"]) {
    assert.match(await htmlOf(text), /<span id="\^my-id"><\/span><\/p>/, text);
  }
});

Deno.test("a fence's first line is read in each generator's spelling", () => {
  const spellings = [
    'js title="a.js" {2,4-6} showLineNumbers=10',
    "js:a.js {2, 4-6} showLineNumbers{10}",
    "js{2,4-6}:line-numbers=10 [a.js]",
    'JS {linenos=table,hl_lines=[2,"4-6"],linenostart=10,title="a.js"}',
    "js,linenos,linenostart=10,hl_lines=2 4-6,name=a.js",
  ];
  const expected = { language: "js", title: "a.js", marked: [[2, 2], [4, 6]], firstNumber: 10 };
  for (const info of spellings) assert.deepEqual(readFenceInfo(info), expected, info);
  assert.equal(readFenceInfo("go {linenos=false}").firstNumber, undefined);
});

Deno.test("lines are numbered and marked in any language, and a title stays text", async () => {
  const html = await htmlOf('```nosuch title="<b>" {2} showLineNumbers=7\na\n<b>\n```');
  assert.match(
    html,
    /code-title">&lt;b&gt;<.*<span class="line" data-line="7">.*<mark [^>]*data-line="8">/,
  );
  assert.doesNotMatch(html, /<b>/);
  assert.match(await htmlOf("```js\na(); // [!code ++]\n```"), /<ins (?!.*!code)/);
});

Deno.test("a flowchart is drawn whole however it is spelled, or else stays code", async () => {
  const fence = (source: string) => render(`Text\n\n\`\`\`mermaid\n${source}\n\`\`\``);
  const { html } = await fence(
    '%%{init: {}}%%\ngraph LR; A-->B;开始--是-->C["f(x) [1]; <script>"]\nB{Ok?}-.->C & D',
  );
  const labels = [...html.matchAll(/<text[^>]*>(.*?)<\/text>/g)].map(([, text]) => text);
  assert.deepEqual(labels.sort(), ["A", "D", "Ok?", "f(x) [1]; &lt;script&gt;", "开始", "是"]);
  assert.equal(html.match(/class="edge"/g).length, 4);
  assert.doesNotMatch(html, /@import|https:/);
  for (const source of ["pie\n'a': 1", "graph TD\nA --> B\nB ?? C"]) {
    const { html, warnings } = await fence(source);
    assert.match(html, /language-mermaid/);
    assert.deepEqual(warnings.map(({ line }) => line), [3]);
  }
});

Deno.test("Liquid comments go, but for examples of them", () => {
  const comment = "{% comment %}x{% endcomment %}";
  const cases = {
    [`a ${comment}b`]: "a b",
    [`- a\n${comment}\n- b`]: "- a\n- b",
    [`a\n\n    ${comment}\n\nb`]: "a\n\n    \n\nb",
    [`a\n\n{% comment %}\n${comment}\nx{% endcomment %}\nb`]: "a\n\n\n\n\nb",
  };
  for (const [text, left] of Object.entries(cases)) assert.equal(dropLiquidComments(text), left);
  for (
    const text of [`\`${comment}\``, `~~~\n${comment}\n~~~`, `{% raw %}${comment}{% endraw %}`]
  ) {
    assert.equal(dropLiquidComments(text), text);
  }
});
