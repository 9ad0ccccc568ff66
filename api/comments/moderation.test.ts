import assert from "node:assert/strict";
import { type Call, startApi } from "../../tests/support/api.ts";

type Api = Awaited<ReturnType<typeof startApi>>;

const approveAll = (api: Api) => api.db.run("UPDATE comments SET status = 'approved'");
const sees = async (api: Api, who: Call, text: string) =>
  JSON.stringify(await api.list(who)).includes(text);

Deno.test("a held comment is shown to its writer and to nobody else", async () => {
  await using api = await startApi({ moderation: "all" });
  const [ann, bob, admin] = [
    await api.register("ann"),
    await api.register("bob"),
    await api.signInAdmin(),
  ];
  const top = await api.comment(admin.token, "Welcome");
  const held = await api.comment(ann.token, "held top");
  await api.comment(ann.token, "held reply", { parent_id: top.id });
  assert.deepEqual([top.status, held.status], ["approved", "pending"]);

  // Asked in turn, so that a cache filled by one would show to the next.
  for (const who of [{}, ann, {}, bob, admin]) {
    assert.equal(await sees(api, who, "held"), who === ann);
    assert.equal(
      (await api.call(`GET /api/comments/${held.id}/location`, who)).status,
      who === ann ? 200 : 404,
    );
  }
  const { data, pagination, comment_count } = await api.list(ann);
  assert.deepEqual([data[0].status, data[1].replies[0].status], ["pending", "pending"]);
  assert.deepEqual([pagination.total, comment_count], [1, 1]);
  const body = { post_id: "post", content: "Hi", parent_id: held.id };
  assert.equal((await api.call("POST /api/comments", { token: bob.token, body })).status, 400);
});

Deno.test("MODERATION=first holds a person's comments until one is approved", async () => {
  await using api = await startApi({ moderation: "first" });
  const { token } = await api.register("ann");
  assert.equal((await api.comment(token, "one")).status, "pending");
  assert.equal((await api.comment(token, "two")).status, "pending");
  await approveAll(api);
  assert.equal((await api.comment(token, "three")).status, "approved");
});

Deno.test("spam defence holds or files what it should, even with moderation off", async () => {
  await using api = await startApi();
  const { token } = await api.register("ann");
  const badlyNamed = [
    await api.register("casino1"),
    await api.register("eve", { nickname: "Casino" }),
  ];
  await api.db.run("INSERT INTO spam_words VALUES ('casino'), ('代购')");
  const links = (count: number) => "https://example.com ".repeat(count);
  const cases: [string, object, string][] = [
    [links(3), {}, "approved"],
    [links(4), {}, "pending"],
    ["Best ＣＡ\u200bSINO", {}, "pending"],
    ["便宜代购", {}, "pending"],
    ["&#99;asino", {}, "pending"],
    ["ca**si**no", {}, "pending"],
    ["cas[in](https://example.com)o", {}, "pending"],
    ["[Look](https://example.com/%63asino?%zz)", {}, "pending"],
    ["[Look](https://example.com/%E4%BB%A3%E8%B4%AD)", {}, "pending"],
    ['[Look](https://example.com "&#99;asino")', {}, "pending"],
    ["- ca\n- sino", {}, "approved"],
    ["A person", { website: "" }, "approved"],
    ["A bot", { website: "https://example.com" }, "spam"],
  ];
  for (const [content, fields, status] of cases) {
    assert.equal((await api.comment(token, content, fields)).status, status, content);
  }
  for (const named of badlyNamed) {
    assert.equal((await api.comment(named.token, "Harmless")).status, "pending");
  }
});

Deno.test("an edit is moderated again, and cannot release a held comment", async () => {
  await using api = await startApi();
  const [ann, bob] = [await api.register("ann"), await api.register("bob")];
  await api.db.run("INSERT INTO spam_words VALUES ('casino')");
  const { id } = await api.comment(ann.token, "Harmless");
  await api.comment(bob.token, "Agreed", { parent_id: id });
  for (const content of ["casino", "Harmless again"]) {
    const edited = await api.ok(`PUT /api/comments/${id}`, { token: ann.token, body: { content } });
    assert.equal(edited.status, "pending");
    assert.deepEqual([await sees(api, bob, content), await sees(api, bob, "Agreed")], [
      false,
      true,
    ]);
    assert.equal(await sees(api, ann, content), true);
  }
});

Deno.test("guests need GUEST_COMMENTS", async () => {
  await using api = await startApi();
  const body = { post_id: "post", content: "Hi", guest_name: "Gus" };
  assert.equal((await api.call("POST /api/comments", { body })).status, 401);
});

Deno.test("a guest is always held, sees their own comment and cannot pose as an account", async () => {
  await using api = await startApi({ guestComments: true });
  await api.register("ann", { nickname: "Annie Lee" });
  const post = (fields: object) =>
    api.call("POST /api/comments", { body: { post_id: "post", content: "A visit", ...fields } });
  for (const guest_name of ["Admin", " ＡＮＮ ", "a\u200bnn", "annie  lee"]) {
    assert.equal((await post({ guest_name })).body.code, "name_taken", guest_name);
  }
  assert.equal((await post({ guest_name: "\u0430dmin" })).body.code, "name_taken");
  for (const guest_name of [" ", "\u2800", "\u3164"]) {
    assert.equal((await post({ guest_name })).status, 400);
  }
  assert.equal((await post({ guest_name: "Gus", guest_email: "x" })).body.field, "guest_email");

  const { body, headers } = await post({
    guest_name: "Gus",
    guest_email: "gus@example.com",
    user_id: 1,
  });
  assert.deepEqual([body.status, body.guest, body.user_id, body.user.nickname], [
    "pending",
    true,
    null,
    "Gus",
  ]);
  assert.equal(
    await sees(api, { headers: { cookie: headers.get("set-cookie")! } }, "A visit"),
    true,
  );
  assert.equal(await sees(api, { headers: { "x-guest-key": body.guest_key } }, "A visit"), true);
  assert.equal(await sees(api, { headers: { "x-guest-key": "x".repeat(43) } }, "A visit"), false);
  await approveAll(api);
  assert.deepEqual([await sees(api, {}, "A visit"), await sees(api, {}, "gus@")], [true, false]);
  assert.equal((await post({ guest_name: "Gus", content: "Again" })).body.status, "pending");
});

Deno.test("a new guest who sends the plain form twice still sees their one comment", async () => {
  await using api = await startApi({ guestComments: true });
  const send = (from: Call = {}) =>
    api.call("POST /_/comments?post_id=post", { body: "content=A+visit&guest_name=Gus", ...from });
  const [first, again] = [await send(), await send()];
  assert.equal(again.headers.get("location"), first.headers.get("location"));
  const cookie = again.headers.getSetCookie()[0].split(";")[0];
  assert.equal(await sees(api, { headers: { cookie } }, "A visit"), true);
  for (const other of [{ address: "192.0.2.1" }, { headers: { "user-agent": "Another" } }]) {
    assert.notEqual((await send(other)).headers.get("location"), first.headers.get("location"));
  }
});

Deno.test("two guests of one name who write the same words each keep their own comment", async () => {
  await using api = await startApi({ guestComments: true });
  const body = { post_id: "post", content: "Thanks", guest_name: "Li" };
  const guests: Call[] = [
    { body },
    { body },
    { body, headers: { "x-guest-key": "k".repeat(43) } },
    { body: { ...body, guest_email: "li@example.com" } },
  ];
  const posted = [];
  for (const guest of guests) posted.push(await api.ok("POST /api/comments", guest));
  assert.equal(new Set(posted.map(({ id }) => id)).size, guests.length);
  for (const { id, guest_key } of posted) {
    const { data } = await api.list({ headers: { "x-guest-key": guest_key } });
    assert.deepEqual(data.map((seen: { id: number }) => seen.id), [id]);
  }
});
