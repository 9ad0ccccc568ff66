import { until } from "./process.ts";
import { freePort, tempFolder } from "./server.ts";

/** The path of a `sqld` binary. `.ci/run` installs one and sets this. */
const SQLD = Deno.env.get("SQLD");

/** Starts a real libSQL server on loopback, with an empty database. */
export async function startSqld() {
  if (!SQLD) throw new Error("Set SQLD to the path of a sqld binary");
  const folder = tempFolder();
  const address = `127.0.0.1:${freePort()}`;
  const url = `http://${address}`;
  let child: Deno.ChildProcess | undefined;

  async function start() {
    child = new Deno.Command(SQLD!, {
      args: ["--db-path", `${folder.path}/data.sqld`, "--http-listen-addr", address],
      stdout: "null",
      stderr: "null",
    }).spawn();
    await until(
      "sqld",
      () => fetch(`${url}/health`).then((r) => r.text().then(() => r.ok), () => false),
    );
  }

  async function kill() {
    child?.kill("SIGKILL");
    await child?.status;
    child = undefined;
  }

  await start();
  return {
    url,
    start,
    kill,
    async [Symbol.asyncDispose]() {
      await kill();
      folder[Symbol.dispose]();
    },
  };
}

/** A test that needs `sqld`. Skipped visibly without it, unless REQUIRE_ALL_TESTS is set. */
export function sqldTest(name: string, fn: (t: Deno.TestContext) => Promise<void>) {
  const ignore = !SQLD && !Deno.env.get("REQUIRE_ALL_TESTS");
  Deno.test({ name: ignore ? `${name} (needs SQLD)` : name, ignore, fn });
}
