import assert from "node:assert/strict";
import { startApi } from "../../tests/support/api.ts";

Deno.test("text is measured before it is normalised", async () => {
  await using api = await startApi({ guestComments: true });
  const { token } = await api.signInAdmin();
  const marks = "a" + "\u0301\u0316".repeat(2500);
  const inQuery = encodeURIComponent(marks);
  const requests: [string, object?][] = [
    [`GET /api/comments?post_id=${inQuery}`],
    [`GET /api/counts?post_id=${inQuery}`],
    ["POST /api/likes", { post_id: `${marks}.md` }],
    ["POST /api/auth/login", { username: marks, password: "x" }],
    ["POST /api/auth/register", { username: marks, email: marks, nickname: marks }],
    [`GET /api/admin/comments?q=${inQuery}`],
    ["POST /api/admin/spam-words", { words: [marks] }],
  ];
  const { normalize } = String.prototype;
  let longest = 0;
  String.prototype.normalize = function (form?: string) {
    longest = Math.max(longest, this.length);
    return normalize.call(this, form);
  };
  try {
    for (const [route, body] of requests) {
      const { status } = await api.call(route, { token, body });
      assert.deepEqual([status, longest < 1000], [400, true], route.slice(0, 40));
    }
  } finally {
    String.prototype.normalize = normalize;
  }
  // The limit is on the composed form, in which each of these is one character.
  await api.list({}, `post_id=${"한".normalize("NFD").repeat(100)}`);
});
