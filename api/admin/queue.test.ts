import assert from "node:assert/strict";
import { PASSWORD, startApi } from "../../tests/support/api.ts";

const posts = new Map([["post", { id: "post", title: "A post", url: "/post/", comments: true }]]);

Deno.test("the queue is filtered and searched", async (t) => {
  await using api = await startApi({ guestComments: true }, { posts });
  const { token } = await api.signInAdmin();
  const ann = await api.register("ann", { nickname: "Änne" });
  const bob = await api.register("bob");
  await api.ok("POST /api/admin/spam-words", { token, body: { words: ["casino", "loan"] } });
  const first = await api.comment(ann.token, `今天天气很好 ${"长".repeat(200)}`);
  const ids = {
    first: first.id,
    reply: (await api.comment(bob.token, "Visit my CASINO", { parent_id: first.id })).id,
    russian: (await api.comment(bob.token, "Привет, Straße", { post_id: "old" })).id,
    guest: (await api.comment(undefined, "100% [sure]*?", {
      guest_name: "Zed",
      guest_email: "zed@mail.test",
    })).id,
    bot: (await api.comment(bob.token, "beep", { website: "x" })).id,
    deleted: (await api.comment(ann.token, "oops", { post_id: "old" })).id,
  };
  await api.ok(`DELETE /api/comments/${ids.deleted}`, { token: ann.token });
  const queue = (query: string) => api.ok(`GET /api/admin/comments?${query}`, { token });

  const cases: [string, (keyof typeof ids)[]][] = [
    ["", ["deleted", "bot", "guest", "russian", "reply", "first"]],
    ["state=&post_id=&user_id=&q=+&cursor=", [
      "deleted",
      "bot",
      "guest",
      "russian",
      "reply",
      "first",
    ]],
    ["state=pending", ["guest", "reply"]],
    ["state=approved", ["russian", "first"]],
    ["state=spam", ["bot"]],
    ["state=deleted", ["deleted"]],
    ["post_id=old", ["deleted", "russian"]],
    ["post_id=old.md&state=approved", ["russian"]],
    [`user_id=${bob.user.id}`, ["bot", "russian", "reply"]],
    [`user_id=${bob.user.id}&post_id=post&state=pending`, ["reply"]],
    ["user_id=999", []],
    ["q=天气很", ["first"]],
    ["q=my%09casino", ["reply"]],
    ["q=пРИВЕТ", ["russian"]],
    ["q=straße", ["russian"]],
    ["q=ÄNN", ["deleted", "first"]],
    ["q=bob@example", ["bot", "russian", "reply"]],
    ["q=zED", ["guest"]],
    ["q=mail.test", ["guest"]],
    ["q=%25", ["guest"]],
    ["q=[sure]*?", ["guest"]],
    ["q=*", ["guest"]],
    ["q=_", []],
    ["q='", []],
    ["q=casino&state=approved", []],
  ];
  for (const [query, expected] of cases) {
    await t.step(`?${query}`, async () => {
      const { data, next } = await queue(query);
      assert.deepEqual(data.map(({ id }: { id: number }) => id), expected.map((name) => ids[name]));
      assert.equal(next, null);
    });
  }

  await t.step("a comment comes with why it was held and what it answers", async () => {
    await api.ok(`PUT /api/admin/users/${bob.user.id}`, { token, body: { banned: true } });
    const [guest, reply] = (await queue("state=pending")).data;
    assert.partialDeepStrictEqual(reply, {
      state: "pending",
      held_for: "word",
      spam_words: ["casino"],
      email: "bob@example.com",
      banned: true,
      post_gone: false,
      parent: { name: "Änne", state: "approved", excerpt: `${first.content.slice(0, 140)}…` },
    });
    assert.partialDeepStrictEqual(guest, {
      held_for: "guest",
      email: "zed@mail.test",
      parent: null,
    });
    assert.equal((await queue("post_id=old")).data[0].post_gone, true);
    const summary = await api.ok("GET /api/admin/summary", { token });
    assert.deepEqual(summary, { pending: 2, spam: 1, failures: 0 });
  });

  await t.step("a deleted account leaves no name or address in it", async () => {
    await api.ok("DELETE /api/auth/account", { token: ann.token, body: { password: PASSWORD } });
    const { text, body } = await api.call("GET /api/admin/comments", { token });
    assert.doesNotMatch(text, /ann@|Änne|oops/);
    assert.equal(body.data[0].erased, true);
  });
});
