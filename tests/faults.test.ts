import assert from "node:assert/strict";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { serverClient } from "./support/api.ts";
import { writeFiles } from "./support/build.ts";
import { until } from "./support/process.ts";
import { querySqlite, startServer, tempFolder } from "./support/server.ts";

async function startWithPage() {
  const server = await startServer();
  writeFiles(server.env.SITE_DIR, { "index.html": "Home" });
  const api = serverClient(server);
  const { token } = await api.signInAdmin();
  const write = (content: string) =>
    api.call("POST /api/comments", { token, body: { post_id: "post", content } });
  return { ...server, api, write };
}

/** Opens a request and sends the start of its body. */
async function startRequest(port: string, length: number, start: string) {
  const socket = await Deno.connect({ hostname: "127.0.0.1", port: Number(port) });
  const send = (text: string) => socket.write(new TextEncoder().encode(text));
  await send(`POST /api/likes HTTP/1.1\r\nHost: a\r\nContent-Length: ${length}\r\n\r\n${start}`);
  async function answer() {
    const bytes = new Uint8Array(4096);
    return new TextDecoder().decode(bytes.subarray(0, await socket.read(bytes) ?? 0));
  }
  return { send, answer, [Symbol.dispose]: () => socket.close() };
}

Deno.test("kill -9 during concurrent writes, repeatedly, loses nothing that was acknowledged", async () => {
  using folder = tempFolder();
  const DB_PATH = join(folder.path, "blog.db");
  const [comments, likes] = [[] as string[], [] as string[]];
  let token = "";
  for (let round = 0; round < 5; round++) {
    await using server = await startServer({ DB_PATH });
    const api = serverClient(server);
    token ||= (await api.signInAdmin()).token;
    const goal = comments.length + 40 + round * 13;
    const writers = Array.from({ length: 16 }, async (_, writer) => {
      for (let n = 0; n < 1000; n++) {
        const name = `${round}-${writer}-${n}`;
        await api.comment(token, name);
        if (comments.push(name) === goal) server.stop("SIGKILL");
        await api.ok("POST /api/likes", { body: { post_id: name } });
        likes.push(name);
      }
    });
    for (const ended of await Promise.allSettled(writers)) {
      assert.ok(
        ended.status === "rejected" && ended.reason instanceof TypeError,
        "only the connection may fail",
      );
    }
  }
  const column = (sql: string) => querySqlite(DB_PATH, sql).map((row) => Object.values(row)[0]);
  const saved = column("SELECT content FROM comments");
  assert.deepEqual(new Set(comments).difference(new Set(saved)), new Set());
  assert.deepEqual(
    new Set(likes).difference(new Set(column("SELECT post_id FROM like_counts WHERE count = 1"))),
    new Set(),
  );
  assert.deepEqual(column("SELECT sum(comment_count) FROM post_meta"), [saved.length]);
  assert.deepEqual(column("PRAGMA integrity_check"), ["ok"]);
});

Deno.test("while another process holds the write lock, writes get a 503 and reading goes on", async () => {
  await using server = await startWithPage();
  using other = new DatabaseSync(server.env.DB_PATH, { timeout: 5000 });
  other.exec("BEGIN IMMEDIATE");
  let waiting = true;
  const refused = server.write("refused").finally(() => waiting = false);
  assert.equal((await server.api.call("GET /")).text, "Home");
  await server.api.list();
  assert.ok(waiting);
  const { status, body, headers } = await refused;
  assert.deepEqual([status, body.error], [503, "The database is locked by another process."]);
  assert.ok(headers.has("retry-after"));

  const patient = server.write("patient");
  await server.api.list();
  other.exec("COMMIT");
  assert.equal((await patient).status, 201);
  assert.deepEqual(querySqlite(server.env.DB_PATH, "SELECT content FROM comments"), [{
    content: "patient",
  }]);
});

Deno.test({
  name: "when the disk takes no more, writes get a 503 and recover without a restart",
  ignore: Deno.build.os !== "linux",
  async fn() {
    await using server = await startWithPage();
    const limitFiles = (bytes: string) =>
      new Deno.Command("prlimit", { args: [`--pid=${server.pid}`, `--fsize=${bytes}:`] }).output();
    await server.write("before");
    await limitFiles("1");
    for (const { status, body } of await Promise.all(["a", "b", "c"].map(server.write))) {
      assert.equal(status, 503);
      assert.match(body.error, /disk is full/);
    }
    assert.equal((await server.api.call("GET /")).text, "Home");
    assert.equal((await server.api.list()).comment_count, 1);
    await until("the log", () => /^{.*"level":"error".*"status":503.*}$/m.test(server.output()));
    await limitFiles("unlimited");
    assert.equal((await server.write("after")).status, 201);
    assert.equal((await server.api.list()).comment_count, 2);
  },
});

Deno.test("oversized and slow bodies are refused without being read", async () => {
  await using server = await startServer();
  using slow = await startRequest(server.env.PORT, 100, "{");
  using huge = await startRequest(server.env.PORT, 1e9, "{");
  assert.match(await huge.answer(), /^HTTP\/1.1 413/);
  const body = ReadableStream.from(Array(9).fill(new Uint8Array(8192)));
  assert.equal((await fetch(`${server.origin}/api/likes`, { method: "POST", body })).status, 413);
  assert.match(await slow.answer(), /^HTTP\/1.1 408/);
});

Deno.test("a body of undeclared length is read, and adds nothing to the log", async () => {
  await using server = await startServer();
  const body = new Blob([JSON.stringify({ post_id: "post" })]).stream().pipeThrough(
    new TransformStream(),
  );
  const answer = await fetch(`${server.origin}/api/likes`, { method: "POST", body });
  assert.deepEqual(await answer.json(), { liked: true, like_count: 1 });
  await server.stop();
  assert.doesNotMatch(server.output(), /Deno\.serve/);
});

Deno.test("SIGTERM finishes open requests and leaves the data in one file", async () => {
  await using server = await startServer();
  const body = '{"post_id":"post"}';
  using open = await startRequest(server.env.PORT, body.length, body.slice(0, 5));
  writeFiles(server.env.SITE_DIR, { "film.mp4": new Uint8Array(30_000_000) });
  const download = await fetch(`${server.origin}/film.mp4`);
  const stopped = server.stop();
  await until("the stop", () => server.output().includes("Stopping"));
  await open.send(body.slice(5));
  assert.match(await open.answer(), /^HTTP\/1.1 200/);
  assert.equal((await download.bytes()).length, 30_000_000);
  assert.equal((await stopped).code, 0);
  const copy = `${server.env.DB_PATH}.copy`;
  Deno.copyFileSync(server.env.DB_PATH, copy);
  assert.deepEqual(querySqlite(copy, "SELECT post_id FROM likes"), [{ post_id: "post" }]);
});
