import * as fc from "fast-check";
import { Parser } from "htmlparser2";
import assert from "node:assert/strict";
import { renderComment } from "../api/comments/markdown.ts";
import { startApi } from "./support/api.ts";

/** Pieces of Markdown and markup, which the properties join at random. */
const PIECES = [
  ...`< > " ' \` \`\`\` * _ [ ] ( ) ![ ]( & &lt; &#60; &colon; \\ : // = - # é 字`.split(" "),
  ...[
    " ",
    "\t",
    "\n",
    "\n\n",
    "> ",
    "- ",
    "1. ",
    "[a]: ",
    "<!--",
    "-->",
    "</textarea>",
    "</title>",
  ],
  ...[
    "<script>",
    "</script>",
    "<img src=x onerror=a>",
    "<svg onload=a>",
    '" onfocus="a',
    "' onfocus='a",
  ],
  ...[
    "javascript:a",
    "JaVa\tScript:a",
    "data:text/html,a",
    "https://a.example/",
    "mailto:a@a.example",
  ],
  ...["[a](javascript:a)", "[a](java&#115;cript:a)", "<javascript:a>", '[a](https://a.example "'],
];
const text = (maxLength: number, pieces = PIECES) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength, size: "max" }).map((p) =>
    p.join("")
  );

function elementsOf(html: string) {
  const elements: [string, Record<string, string>][] = [];
  new Parser({ onopentag: (name, attributes) => elements.push([name, attributes]) }).end(html);
  return elements;
}

Deno.test("no comment yields more than the allowed elements, attributes and links", async () => {
  const allowed = [
    "p",
    "br",
    "em",
    "strong",
    "s",
    "code",
    "pre",
    "blockquote",
    "ul",
    "ol",
    "li",
    "a",
  ];
  await fc.assert(
    fc.property(text(30), (source) => {
      for (
        const [name, { href, rel, title: _, start: __, ...others }] of elementsOf(
          renderComment(source),
        )
      ) {
        assert.ok(allowed.includes(name), name);
        assert.deepEqual(others, {});
        if (name !== "a") continue;
        assert.match(href, /^(https?:\/\/|mailto:)/i);
        assert.equal(rel, "nofollow ugc");
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
});

Deno.test("no comment, name, bio or avatar yields active markup on a page", async () => {
  await using api = await startApi({ guestComments: true });
  const [admin, { token }] = [
    await api.signInAdmin(),
    await api.register("ann", {
      username: '"><script>a</script>',
    }),
  ];
  const line = text(4, PIECES.filter((piece) => !/[\t\n]/.test(piece)));
  const avatar = fc.tuple(fc.constantFrom("", "https://a.example/"), line).map((parts) =>
    parts.join("")
  );
  let accepted = 0;
  await fc.assert(
    fc.asyncProperty(text(12), line, text(8), avatar, async (content, name, bio, avatar) => {
      const post_id = `post ${name}`;
      for (const body of [{ nickname: name, bio }, { avatar }]) {
        await api.call("PUT /api/auth/profile", { token, body });
      }
      const posted = await api.call("POST /api/comments", { token, body: { post_id, content } });
      await api.call("POST /api/comments", { body: { post_id, content, guest_name: `G${name}` } });
      if (posted.status !== 201) return;
      accepted++;
      const comments = `/_/comments?post_id=${encodeURIComponent(post_id)}`;
      const pages = [
        [comments, token],
        [`${comments}&task=edit&comment=${posted.body.id}`, token],
        ["/_/account", token],
        ...["?state=all", "users", "posts", `?q=${encodeURIComponent(name)}`]
          .map((page) => [`/admin/${page}`, admin.token]),
      ];
      for (const [path, token] of pages) {
        const page = await api.call(`GET ${path}`, { token });
        assert.equal(page.status, 200, path);
        for (const [element, attributes] of elementsOf(page.text)) {
          if (element === "script") assert.match(attributes.src ?? "", /^\/_\/assets\//, path);
          for (const [attribute, value] of Object.entries(attributes)) {
            assert.doesNotMatch(attribute, /^on/, path);
            if (/^(href|src|(form)?action)$/.test(attribute)) {
              assert.match(value, /^([/?#]|https?:|mailto:|data:,$)/i);
            }
          }
        }
      }
    }),
    { seed: 1, numRuns: 40 },
  );
  assert.ok(accepted > 20);
});
