import assert from "node:assert/strict";
import { PASSWORD, startApi } from "../../tests/support/api.ts";

Deno.test("an admin finds, bans and promotes users", async (t) => {
  await using api = await startApi();
  const { token } = await api.signInAdmin();
  const ming = await api.register("小明同学");
  const bob = await api.register("bob", { nickname: "Éric" });
  const gone = await api.register("gone");
  await api.ok("DELETE /api/auth/account", { token: gone.token, body: { password: PASSWORD } });
  await api.comment(bob.token, "Hello");
  const change = (id: number, body: object) =>
    api.call(`PUT /api/admin/users/${id}`, { token, body });
  const status = async (route: string, token: string) => (await api.call(route, { token })).status;

  await t.step("a ban holds at once, and leaves the comments", async () => {
    assert.deepEqual((await change(bob.user.id, { banned: true })).body, {
      id: bob.user.id,
      username: "bob",
      nickname: "Éric",
      avatar: "",
      email: "bob@example.com",
      role: "user",
      banned: true,
      bio: "",
      created_at: bob.user.created_at,
      comment_count: 1,
    });
    assert.equal(await status("GET /api/auth/me", bob.token), 403);
    assert.equal((await api.list()).comment_count, 1);
  });

  const cases: [string, string[]][] = [
    ["", ["bob", "小明同学", "admin"]],
    ["group=admins", ["admin"]],
    ["group=banned", ["bob"]],
    ["q=明同", ["小明同学"]],
    ["q=éRI", ["bob"]],
    ["q=ＢＯＢ", ["bob"]],
    ["q=@example.com", ["bob", "小明同学"]],
    ["q=%25", []],
    ["q=明&group=banned", []],
  ];
  for (const [query, expected] of cases) {
    await t.step(`?${query}`, async () => {
      const { data } = await api.ok(`GET /api/admin/users?${query}`, { token });
      assert.deepEqual(data.map((user: { username: string }) => user.username), expected);
    });
  }

  await t.step("unbanning, promoting and demoting hold at once", async () => {
    await change(bob.user.id, { banned: false });
    assert.equal(await status("GET /api/auth/me", bob.token), 200);
    await change(ming.user.id, { role: "admin" });
    assert.equal(await status("GET /api/admin/users", ming.token), 200);
    await change(ming.user.id, { role: "user" });
    assert.equal(await status("GET /api/admin/users", ming.token), 403);
  });

  await t.step("a deleted account cannot be promoted", async () => {
    assert.equal((await change(gone.user.id, { role: "admin" })).status, 404);
  });
});

Deno.test("the last admin is never lost", async (t) => {
  await using api = await startApi();
  const first = await api.signInAdmin();
  const second = await api.register("second");
  const change = (by: typeof first, of: typeof first, body: object) =>
    api.call(`PUT /api/admin/users/${of.user.id}`, { token: by.token, body });
  const removals = [{ role: "user" }, { banned: true }, { role: "admin", banned: true }];

  await t.step("a banned admin does not count as another", async () => {
    await change(first, second, { role: "admin", banned: true });
    for (const removal of removals) {
      const { status, body } = await change(first, first, removal);
      assert.deepEqual([status, body.code], [409, "last_admin"]);
    }
    assert.equal((await change(first, first, { role: "admin", banned: false })).status, 200);
  });

  for (const mine of removals) {
    for (const theirs of removals) {
      await t.step(`two remove each other at once: ${JSON.stringify([mine, theirs])}`, async () => {
        await api.db.run("UPDATE users SET role = 'admin', banned_at = NULL");
        const answers = await Promise.all([
          change(first, second, mine),
          change(second, first, theirs),
        ]);
        assert.equal(answers.filter(({ status }) => status === 200).length, 1);
        const left = await api.db.all(
          "SELECT 1 FROM users WHERE role = 'admin' AND banned_at IS NULL",
        );
        assert.equal(left.length, 1);
      });
    }
  }
});

Deno.test("an admin clears a profile, which frees its nickname", async () => {
  await using api = await startApi({ guestComments: true });
  const [{ token }, eve] = [await api.signInAdmin(), await api.register("eve")];
  const body = { nickname: "Shop", avatar: "https://watcher.example/a.png", bio: "Buy" };
  await api.ok("PUT /api/auth/profile", { token: eve.token, body });
  const change = (body: object) => api.ok(`PUT /api/admin/users/${eve.user.id}`, { token, body });
  assert.partialDeepStrictEqual(await change({ banned: false }), body);
  const cleared = { nickname: "", avatar: "", bio: "", banned: false };
  assert.partialDeepStrictEqual(await change({ clear_profile: true }), cleared);
  await api.comment(undefined, "Hi", { guest_name: "Shop" });
});
