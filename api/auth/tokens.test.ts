import { sign } from "hono/jwt";
import assert from "node:assert/strict";
import { join } from "node:path";
import { PASSWORD, serverClient, startApi } from "../../tests/support/api.ts";
import {
  querySqlite,
  ROOT,
  runCommand,
  startServer,
  tempFolder,
} from "../../tests/support/server.ts";

const JWT_SECRET = "one secret for every database";

type Api = ReturnType<typeof serverClient>;

/** The username that a token opens, or null. */
async function opens(api: Api, token: string) {
  return (await api.call("GET /api/auth/me", { token })).body.user?.username ?? null;
}

async function login(api: Api, username: string, password = PASSWORD): Promise<string> {
  return (await api.ok("POST /api/auth/login", { body: { username, password } })).token;
}

/** A token as version 0.1 and the Go version issued them. */
function oldToken({ id, username }: { id: number; username: string }, ageSeconds = 0) {
  const iat = Math.floor(Date.now() / 1000) - ageSeconds;
  const claims = { user_id: id, username, role: "user", iss: "novablog", iat, nbf: iat };
  return sign({ ...claims, exp: iat + 86400 }, JWT_SECRET);
}

Deno.test("signing out ends that token in every spelling, and no other device's", async () => {
  await using api = await startApi({ jwtSecret: JWT_SECRET });
  const { user, token: staying } = await api.register("ann");
  const [bearer, cookie, old] = [
    await login(api, "ann"),
    await login(api, "ann"),
    await oldToken(user),
  ];
  for (const token of [bearer, cookie, old]) assert.equal(await opens(api, token), "ann");
  await api.ok("POST /api/auth/logout", { token: bearer });
  await api.call("POST /_/logout", { body: "", headers: { cookie: `novablog_session=${cookie}` } });
  await api.ok("POST /api/auth/logout", { token: old });

  for (const token of [bearer, cookie, old]) {
    // The last character of a signature has two bits to spare.
    const respelt = token.slice(0, -1) +
      String.fromCharCode(token.charCodeAt(token.length - 1) + 1);
    for (const each of [token, respelt, `${token}=`]) assert.equal(await opens(api, each), null);
  }
  assert.equal(await opens(api, staying), "ann");
});

Deno.test("only real tokens are recorded as ended, and only until they expire", async () => {
  await using api = await startApi();
  await api.db.run("INSERT INTO ended_tokens VALUES ('long expired', '2020-01-01T00:00:00.000Z')");
  const { token } = await api.register("ann");
  for (const each of ["a.b.c", token, token]) {
    await api.ok("POST /api/auth/logout", { token: each });
  }
  const rows = await api.db.all<{ expires_at: string }>("SELECT expires_at FROM ended_tokens");
  assert.deepEqual(rows.map((row) => Date.parse(row.expires_at) > Date.now()), [true]);
});

Deno.test("a token opens no other account that has its id under the same secret", async () => {
  await using here = await startApi({ jwtSecret: JWT_SECRET });
  await using there = await startApi({ jwtSecret: JWT_SECRET });
  const [ann, namesake] = [await here.register("ann"), await there.register("ann")];
  assert.equal(ann.user.id, namesake.user.id);
  assert.equal(await opens(there, ann.token), null);
  assert.equal(await opens(there, await oldToken({ id: 1, username: "ann" })), null);
  assert.equal(await opens(there, await oldToken(ann.user, 3600)), null);
  assert.equal(await opens(there, await oldToken(namesake.user)), "ann");
});

Deno.test("a 401 says how to authenticate", async () => {
  await using api = await startApi();
  const body = { username: "admin", password: "a wrong one" };
  for (const route of ["POST /api/auth/login", "POST /api/auth/password"]) {
    const { status, headers } = await api.call(route, { body });
    assert.equal(status, 401);
    assert.match(headers.get("www-authenticate")!, /^Bearer\b/);
  }
});

/** A database file that can be served, stopped and worked on. */
function site() {
  const folder = tempFolder();
  const env = { DB_PATH: join(folder.path, "blog.db"), JWT_SECRET };
  return {
    ...folder,
    env,
    async novablog(...args: string[]) {
      const { code, stdout, stderr } = await runCommand(args, env);
      assert.equal(code, 0, stderr);
      return stdout;
    },
    async serve<Result>(use: (api: Api) => Promise<Result>) {
      await using server = await startServer(env);
      return await use(serverClient(server));
    },
  };
}

Deno.test("a restore revives no sign-in, and hands none to somebody else", async (t) => {
  using blog = site();
  const backup = join(blog.path, "backup.db");
  const { live, ended } = await blog.serve(async (api) => {
    const [ann, bob, eve] = [
      await api.register("ann"),
      await api.register("bob"),
      await api.register("eve"),
    ];
    const [left, old] = [await login(api, "ann"), await oldToken(ann.user)];
    await blog.novablog("backup", backup);
    for (const token of [left, old]) await api.ok("POST /api/auth/logout", { token });
    const body = { current_password: PASSWORD, new_password: "a new one", password: PASSWORD };
    const changed = await api.ok("POST /api/auth/password", { token: bob.token, body });
    await api.ok("DELETE /api/auth/account", { token: eve.token, body });
    const late = await api.register("late");
    return {
      live: [ann.token, changed.token],
      ended: [left, old, bob.token, eve.token, late.token, await oldToken(late.user)],
    };
  });
  const opened = (api: Api, tokens: string[]) =>
    Promise.all(tokens.map((each) => opens(api, each)));

  await t.step("while those that were good stay good", async () => {
    assert.match(await blog.novablog("restore", backup), /sign in again: 1\n/);
    await blog.serve(async (api) => {
      await api.register("next");
      assert.deepEqual(await opened(api, ended), ended.map(() => null));
      assert.deepEqual(await opened(api, live), ["ann", "bob"]);
    });
  });

  await t.step("and signs everybody out when the old database cannot tell", async () => {
    for (const part of ["-wal", "-shm"]) await Deno.remove(blog.env.DB_PATH + part).catch(() => {});
    Deno.writeTextFileSync(blog.env.DB_PATH, "No longer a database. ".repeat(999));
    await blog.novablog("restore", backup);
    await blog.serve(async (api) => {
      const all = [...ended, ...live];
      assert.deepEqual(await opened(api, all), all.map(() => null));
      assert.equal(await opens(api, await login(api, "bob")), "bob");
    });
  });
});

for (const fixture of ["releases/version-1.db", "go-version/novablog-go.db"]) {
  Deno.test(`old tokens outlast the upgrade of ${fixture}, and stay ended when it is restored`, async () => {
    using blog = site();
    const backup = join(ROOT, "tests/fixtures", fixture);
    Deno.copyFileSync(backup, blog.env.DB_PATH);
    const [user] = querySqlite(
      blog.env.DB_PATH,
      "SELECT id, username FROM users WHERE role = 'user' AND deleted_at IS NULL LIMIT 1",
    ) as { id: number; username: string }[];
    // The fixtures were made at times of their own, which a token must not precede.
    querySqlite(blog.env.DB_PATH, "UPDATE users SET created_at = '2020-01-02 03:04:05+08:00'");
    const copy = join(blog.path, "backup.db");
    Deno.copyFileSync(blog.env.DB_PATH, copy);
    const [staying, leaving] = [await oldToken(user, 10), await oldToken(user, 20)];
    await blog.serve(async (api) => {
      assert.equal(await opens(api, leaving), user.username);
      await api.ok("POST /api/auth/logout", { token: leaving });
    });
    await blog.novablog("restore", copy);
    await blog.serve(async (api) => {
      assert.deepEqual([await opens(api, staying), await opens(api, leaving)], [
        user.username,
        null,
      ]);
    });
  });
}

Deno.test("after an import that shifts ids, no token opens another account", async () => {
  using from = site();
  using to = site();
  const file = join(from.path, "export.json");
  const tokens = await from.serve(async (api) => {
    const ann = await api.register("ann");
    await from.novablog("export", file);
    return [ann.token, await oldToken(ann.user)];
  });
  await to.serve(async (api) => {
    const owner = await api.register("owner");
    await to.novablog("import", file);
    for (const token of tokens) assert.equal(await opens(api, token), null);
    assert.equal(await opens(api, owner.token), "owner");
    assert.equal(await opens(api, await login(api, "ann")), "ann");
  });
});

Deno.test("signing out on one process ends the token on another", async () => {
  using blog = site();
  await blog.serve((one) =>
    blog.serve(async (other) => {
      const { token } = await one.register("ann");
      assert.equal(await opens(other, token), "ann");
      await one.ok("POST /api/auth/logout", { token });
      assert.equal(await opens(other, token), null);
    })
  );
});

Deno.test("reset-password also shuts out whoever linked a provider", async () => {
  using blog = site();
  await blog.serve((api) => api.register("ann"));
  const path = blog.env.DB_PATH;
  querySqlite(path, "INSERT INTO identities SELECT NULL, '2020', id, 'issuer', id, '' FROM users");
  assert.match(await blog.novablog("reset-password", "ann"), /Unlinked/);
  assert.deepEqual(querySqlite(path, "SELECT user_id FROM identities"), [{ user_id: 1 }]);
});

Deno.test("a token that was checked and remembered still expires", async () => {
  await using api = await startApi();
  const { token } = await api.register("ann");
  const { expiresAt } = (await api.services.tokens.read(token))!;
  const realNow = Date.now;
  Date.now = () => expiresAt + 1;
  try {
    assert.equal(await api.services.tokens.read(token), undefined);
  } finally {
    Date.now = realNow;
  }
});
