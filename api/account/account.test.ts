import assert from "node:assert/strict";
import { PASSWORD, startApi } from "../../tests/support/api.ts";
import { ADMIN } from "../../tests/support/server.ts";

Deno.test("a profile changes only in the fields given, and an empty string clears one", async () => {
  await using api = await startApi();
  const { token } = await api.register("ann");
  const put = (body: unknown) => api.call("PUT /api/auth/profile", { token, body });
  await put({ nickname: "安", avatar: "https://example.com/a.png", bio: "a\nb", role: "admin" });
  await put({ nickname: "" });
  const { nickname, avatar, bio, role } = await api.ok("GET /api/auth/profile", { token });
  assert.deepEqual([nickname, avatar, bio, role], [
    "",
    "https://example.com/a.png",
    "a\nb",
    "user",
  ]);

  for (
    const body of [
      { avatar: "javascript:alert(1)" },
      { avatar: "data:image/png;base64,AA" },
      { avatar: "//example.com/a.png" },
      { avatar: `https://example.com/${"a".repeat(236)}` },
      { bio: "字".repeat(501) },
      { nickname: "a\u202Eb" },
      { notify_replies: "yes" },
    ]
  ) {
    const answer = await put(body);
    assert.deepEqual([answer.status, answer.body.field], [400, Object.keys(body)[0]]);
  }
});

Deno.test("changing the password needs the old one and ends the other sign-ins", async () => {
  await using api = await startApi();
  const { token } = await api.register("ann");
  const change = (current_password: string) =>
    api.call("POST /api/auth/password", {
      token,
      body: { current_password, new_password: "a new one" },
    });
  assert.equal((await change("a wrong one")).status, 403);
  const { body: session } = await change(PASSWORD);
  assert.equal((await api.call("GET /api/auth/me", { token })).status, 401);
  await api.ok("GET /api/auth/me", { token: session.token });
  await api.ok("POST /api/auth/login", { body: { username: "ann", password: "a new one" } });
});

Deno.test("without mail, asking for a reset says so", async () => {
  await using api = await startApi();
  const answer = await api.call("POST /api/auth/forgot", { body: { email: "a@example.com" } });
  assert.deepEqual([answer.status, answer.body.code], [503, "mail_off"]);
});

Deno.test("a download holds one's own data and nobody else's", async () => {
  await using api = await startApi();
  const [ann, bob] = [await api.register("ann"), await api.register("bob")];
  await api.comment(ann.token, "mine");
  await api.comment(bob.token, "his");
  await api.ok("POST /api/likes", { token: ann.token, body: { post_id: "post" } });
  const { body, text, headers } = await api.call("GET /api/auth/export", { token: ann.token });
  assert.match(headers.get("content-disposition")!, /^attachment/);
  assert.deepEqual([body.user, body.comments[0].content, body.likes[0].post_id], [
    ann.user,
    "mine",
    "post",
  ]);
  assert.doesNotMatch(text, /his|bob|\$2b\$/);
});

Deno.test("deleting an account erases the person and leaves the thread readable", async () => {
  await using api = await startApi();
  const { token } = await api.register("annabel", { nickname: "Annie" });
  const bob = await api.register("bob");
  const question = await api.comment(token, "a question");
  await api.comment(bob.token, "an answer", { parent_id: question.id });
  const regret = await api.comment(token, "Annie's regret");
  await api.ok(`DELETE /api/comments/${regret.id}`, { token });
  await api.ok("POST /api/likes", { token, body: { post_id: "post" } });

  const remove = (password: string) =>
    api.call("DELETE /api/auth/account", { token, body: { password } });
  assert.equal((await remove("a wrong one")).status, 403);
  assert.equal((await remove(PASSWORD)).status, 200);

  const [thread] = (await api.list()).data;
  assert.deepEqual([thread.content, thread.user_id, thread.user.username], [
    "a question",
    null,
    "",
  ]);
  assert.equal(thread.replies[0].content, "an answer");
  const stored = [
    await api.db.all("SELECT * FROM users"),
    await api.db.all("SELECT * FROM comments"),
  ];
  assert.doesNotMatch(JSON.stringify(stored), /annabel|annie/i);
  assert.equal((await api.ok("GET /api/likes?post_id=post")).like_count, 0);
  assert.equal((await api.call("GET /api/auth/me", { token })).status, 401);
  await api.register("annabel");
});

Deno.test("the last admin cannot delete their account", async () => {
  await using api = await startApi();
  const { token } = await api.signInAdmin();
  await api.ok("POST /api/likes", { token, body: { post_id: "post" } });
  const answer = await api.call("DELETE /api/auth/account", { token, body: ADMIN });
  assert.deepEqual([answer.status, answer.body.code], [409, "last_admin"]);
  assert.equal((await api.ok("GET /api/likes?post_id=post", { token })).liked, true);
});

Deno.test("deleting an account that has no address leaves waiting webhooks alone", async () => {
  await using api = await startApi({ webhook: { url: "http://127.0.0.1/never-sent" } });
  await api.services.outbox.stop();
  const { token, user } = await api.register("ann");
  await api.comment((await api.register("bob")).token, "Announce me");
  await api.db.run("UPDATE users SET email = '', email_key = '' WHERE id = ?", [user.id]);
  await api.ok("DELETE /api/auth/account", { token, body: { password: PASSWORD } });
  assert.equal((await api.db.all("SELECT 1 FROM outbox WHERE channel = 'webhook'")).length, 1);
});

Deno.test("with remote avatars off, only pictures on the site itself are taken or shown", async () => {
  await using api = await startApi();
  const { token } = await api.register("ann");
  const put = (avatar?: string) => api.call("PUT /api/auth/profile", { token, body: { avatar } });
  await put("https://watcher.example/a.png");
  await api.comment(token, "Hello");
  api.services.options.remoteAvatars = false;
  for (
    const { text } of [
      await put(),
      await api.call("GET /api/auth/me", { token }),
      await api.call("POST /api/auth/login", { body: { username: "ann", password: PASSWORD } }),
      await api.call("GET /_/account", { token }),
      await api.call("GET /api/comments?post_id=post"),
    ]
  ) assert.doesNotMatch(text, /watcher/);
  assert.match((await api.call("GET /api/auth/export", { token })).text, /watcher/);
  assert.equal((await put("https://watcher.example/b.png")).body.field, "avatar");
  assert.equal((await put("http://blog.test/me.png")).body.avatar, "http://blog.test/me.png");
});
