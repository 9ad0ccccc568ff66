import { decode, sign } from "hono/jwt";
import assert from "node:assert/strict";
import { PASSWORD, startApi } from "../../tests/support/api.ts";
import { ADMIN } from "../../tests/support/server.ts";
import { ensureAdmin } from "./first-admin.ts";

Deno.test("registering checks each field and names the bad one", async (t) => {
  await using api = await startApi();
  await api.register("Taken");
  const cases: [string, object, number, string?][] = [
    ["a Chinese username", { username: "王小明" }, 201],
    ["fifty astral characters", { username: "𠮷".repeat(50) }, 201],
    ["a null nickname", { nickname: null }, 201],
    ["a short username", { username: "ab" }, 400, "username"],
    ["a long username", { username: "a".repeat(51) }, 400, "username"],
    ["an @ in the username", { username: "a@b.co" }, 400, "username"],
    ["a wide @ in the username", { username: "a＠b.co" }, 400, "username"],
    ["a line break in the username", { username: "ab\ncd" }, 400, "username"],
    ["an invisible username", { username: "\u200b\u200b\u200b" }, 400, "username"],
    ["a number for a username", { username: 12345 }, 400, "username"],
    ["no address", { email: undefined }, 400, "email"],
    ["a bad address", { email: "nobody" }, 400, "email"],
    ["two addresses", { email: "a@b.co,c@d.co" }, 400, "email"],
    ["a long address", { email: `${"a".repeat(96)}@b.co` }, 400, "email"],
    ["a short password", { password: "12345" }, 400, "password"],
    ["a long password", { password: "x".repeat(51) }, 400, "password"],
    ["a long nickname", { nickname: "x".repeat(51) }, 400, "nickname"],
    ["a username taken in another case", { username: "tAKEN" }, 409, "username"],
    ["a username taken in another width", { username: "Ｔａｋｅｎ" }, 409, "username"],
    ["an address taken in another case", { email: "TAKEN@example.com" }, 409, "email"],
  ];
  for (const [index, [name, fields, status, field]] of cases.entries()) {
    await t.step(name, async () => {
      const good = { username: `user${index}`, email: `${index}@example.com`, password: PASSWORD };
      const answer = await api.call("POST /api/auth/register", { body: { ...good, ...fields } });
      assert.equal(answer.status, status, answer.text);
      assert.equal(answer.body.field, field);
    });
  }
});

Deno.test("a new account is a plain user with a token of the documented claims", async () => {
  await using api = await startApi({ jwtExpireHours: 2 });
  const { token, user } = await api.register("ann", { role: "admin" });
  const { created_at, updated_at, ...rest } = user;
  assert.match(created_at, /^\d{4}-\d\d-\d\dT[\d:.]+Z$/);
  assert.equal(updated_at, created_at);
  assert.deepEqual(rest, {
    id: 2,
    username: "ann",
    email: "ann@example.com",
    email_confirmed: false,
    pending_email: "",
    nickname: "",
    avatar: "",
    bio: "",
    role: "user",
    notify_replies: false,
    has_password: true,
  });
  const { header, payload: { iat, sub: _sub, jti: _jti, ...claims } } = decode(token);
  assert.equal(header.alg, "HS256");
  const expected = { user_id: 2, username: "ann", role: "user", iss: "novablog" };
  assert.deepEqual(claims, { ...expected, nbf: iat, exp: iat! + 7200 });
  assert.deepEqual(await api.ok("GET /api/auth/me", { token }), { user });
});

Deno.test("signing in ignores case and outer spaces, and every character of a password counts", async () => {
  await using api = await startApi();
  const long = "密".repeat(49);
  await api.register("Ann", { password: `${long}甲` });
  const cases: [string, string, number][] = [
    ["Ann", `${long}甲`, 200],
    ["  aNN ", `${long}甲`, 200],
    ["ANN@example.com", `${long}甲`, 200],
    ["Ann", `${long}乙`, 401],
    ["Ann", "密".repeat(24), 401],
    ["nobody", `${long}甲`, 401],
    ["", `${long}甲`, 400],
    ["Ann", "", 400],
  ];
  for (const [username, password, status] of cases) {
    const answer = await api.call("POST /api/auth/login", { body: { username, password } });
    assert.equal(answer.status, status, `${username} ${password}`);
  }
});

Deno.test("only a current HS256 token of ours signs in, and the database has the last word", async () => {
  const secret = "a secret that is not PRIVATE";
  await using api = await startApi({ jwtSecret: secret });
  const { user } = await api.register("ann");
  const now = Math.floor(Date.now() / 1000);
  const claims = { user_id: user.id, role: "admin", iss: "novablog", nbf: now, exp: now + 60 };
  const key = (text: string, hash = "SHA-256") =>
    crypto.subtle.importKey("raw", new TextEncoder().encode(text), { name: "HMAC", hash }, false, [
      "sign",
    ]);
  const good = await sign(claims, await key(secret));
  assert.equal((await api.ok("GET /api/auth/me", { token: good })).user.role, "user");
  const bad = {
    "none at all": undefined,
    "rubbish": "a.b.c",
    "another secret": await sign(claims, await key("another")),
    "another algorithm": await sign(claims, await key(secret, "SHA-512"), "HS512"),
    "unsigned": `${btoa('{"alg":"none"}').replaceAll("=", "")}.${good.split(".")[1]}.`,
    "expired": await sign({ ...claims, exp: now - 1 }, await key(secret)),
    "never expiring": await sign({ ...claims, exp: undefined }, await key(secret)),
    "not yet valid": await sign({ ...claims, nbf: now + 3600 }, await key(secret)),
    "another issuer": await sign({ ...claims, iss: "other" }, await key(secret)),
    "an unknown user": await sign({ ...claims, user_id: 99 }, await key(secret)),
  };
  for (const [name, token] of Object.entries(bad)) {
    assert.equal((await api.call("GET /api/auth/me", { token })).status, 401, name);
  }
});

Deno.test("the session cookie is HttpOnly, keeps to the site's path and is cleared on leaving", async () => {
  await using api = await startApi({}, { url: "https://example.com/blog/", base: "/blog/" });
  const body = { username: "ann", email: "ann@example.com", password: PASSWORD };
  const { headers } = await api.call("POST /blog/api/auth/register", { body });
  const [session, hint] = headers.getSetCookie();
  assert.match(session, /^novablog_session=.*; Path=\/blog\/; HttpOnly; Secure; SameSite=Lax$/);
  assert.doesNotMatch(hint, /HttpOnly/);
  const cookie = { headers: { cookie: session.split(";")[0] } };
  assert.equal((await api.ok("GET /blog/api/auth/me", cookie)).user.username, "ann");

  const left = await api.call("POST /blog/api/auth/logout", cookie);
  const stale = await api.call("GET /blog/api/auth/me", {
    headers: { cookie: "novablog_session=x" },
  });
  for (const answer of [left, stale]) {
    assert.equal(answer.headers.getSetCookie().filter((c) => c.includes("Max-Age=0")).length, 2);
  }
});

Deno.test("of simultaneous registrations under one name exactly one wins", async () => {
  await using api = await startApi();
  const answers = await Promise.all(
    ["ann", "Ann", "ANN", "aNN", "anN"].map((username, index) =>
      api.call("POST /api/auth/register", {
        body: { username, email: `${index}@example.com`, password: PASSWORD },
      })
    ),
  );
  assert.deepEqual(answers.map(({ status }) => status).sort(), [201, 409, 409, 409, 409]);
});

Deno.test("the admin is made once, with a random password unless one is set", async () => {
  await using api = await startApi();
  assert.deepEqual(await ensureAdmin(api.db, { username: "other" }), []);
  await api.db.run("UPDATE users SET role = 'user', email_key = 'x'");
  await assert.rejects(ensureAdmin(api.db, { username: "ADMIN" }), /ADMIN_USERNAME/);
  const [notice] = await ensureAdmin(api.db, { username: "owner" });
  const body = { username: "owner", password: notice.split(" ").at(-1) };
  assert.equal((await api.ok("POST /api/auth/login", { body })).user.role, "admin");
  await ensureAdmin(api.db, { username: "owner", email: "me@example.com" });
  assert.equal((await api.ok("POST /api/auth/login", { body })).user.email, "me@example.com");
});

Deno.test("with registration off nobody registers, the form is gone, and members sign in", async () => {
  await using api = await startApi({ registration: false });
  const body = { username: "ann", email: "ann@example.com", password: PASSWORD };
  const answer = await api.call("POST /api/auth/register", { body });
  assert.deepEqual([answer.status, answer.body.code], [403, "registration_off"]);
  const posted = await api.call("POST /_/register", { body: String(new URLSearchParams(body)) });
  assert.equal(posted.status, 403);
  for (
    const { text } of [posted, await api.call("GET /_/register"), await api.call("GET /_/login")]
  ) {
    assert.doesNotMatch(text, /_\/register|name="email"/);
  }
  assert.equal((await api.ok("GET /api/site")).registration, false);
  await api.signInAdmin();
});

Deno.test("an https site tells a browser on plain HTTP why it cannot sign in", async () => {
  const embedder = "http://old.example";
  await using api = await startApi({ corsOrigins: [embedder] }, { url: "https://blog.test/" });
  const login = (origin?: string, at = "http://blog.test") =>
    api.call(`POST ${at}/api/auth/login`, { body: ADMIN, headers: origin ? { origin } : {} });
  for (const origin of ["http://blog.test", "http://192.0.2.1:8080"]) {
    const { status, body } = await login(origin, origin);
    assert.deepEqual([status, body.code], [403, "https_required"]);
  }
  const form = { username: "ann", email: "ann@example.com", password: PASSWORD };
  const page = await api.call("POST http://blog.test/_/register", {
    body: String(new URLSearchParams(form)),
    headers: { origin: "http://blog.test" },
  });
  assert.match(page.text, /needs a secure connection/);
  await api.register("ann");
  for (const origin of ["https://blog.test", embedder, undefined]) {
    assert.equal((await login(origin)).status, 200, origin);
  }
  assert.equal((await login("http://localhost", "http://localhost")).status, 200);
});
