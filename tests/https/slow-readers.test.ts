import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { writeFiles } from "../support/build.ts";
import { pebbleTest, startPebble } from "../support/pebble.ts";
import { until } from "../support/process.ts";
import { tempFolder } from "../support/server.ts";
import { dialNatively, head, logged, openFilms, portsOf } from "./client.ts";

pebbleTest("a reader who takes a large file slowly", async (t) => {
  using site = tempFolder();
  writeFiles(site.path, { "film.mp4": new Uint8Array(24 * 1024 * 1024) });
  await using pebble = await startPebble();
  await using server = await pebble.serve({ SITE_DIR: site.path });
  await logged(server, /Got a certificate/);

  async function askForFilm(andThen = "") {
    const line = await dialNatively(portsOf(pebble).secure);
    const writer = line.writable.getWriter();
    await writer.write(new TextEncoder().encode(head("GET /film.mp4") + andThen));
    await until("the film to start", () => openFilms(server.pid)[0]);
    await sleep(1000);
    return line;
  }

  await t.step("cannot leave requests without end in the server's memory meanwhile", async () => {
    const post = head("POST /", "Content-Length: 60000") + " ".repeat(60_000);
    const { readable } = await askForFilm(post.repeat(12) + head("GET /", "Connection: close"));
    const answered = (await new Response(readable).text()).match(/HTTP\/1\.1 405/g)!.length;
    assert.ok(answered <= 3, `${answered} were kept`);
  });

  await t.step("has little queued, so that the server sees each step forward", async () => {
    using _line = await askForFilm();
    const [queued] = openFilms(server.pid);
    assert.ok(queued < 1024 * 1024, `${queued} bytes are queued`);
  });
});
