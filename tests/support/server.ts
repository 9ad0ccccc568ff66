import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { fileURLToPath } from "node:url";
import { runFlags } from "../../scripts/compile/run-flags.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const ADMIN = { username: "admin", password: "admin-password" };

type Env = Record<string, string>;

/** A folder that is removed at the end of a `using` scope. */
export function tempFolder() {
  const path = Deno.makeTempDirSync({ prefix: "novablog-" });
  return { path, [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }) };
}

export function freePort() {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

/** Polls until `check` gives something truthy, and returns that. */
export async function until<Value>(what: string, check: () => Value | Promise<Value>) {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline;) {
    const value = await check();
    if (value) return value as NonNullable<Value>;
    await new Promise((resolve) => setTimeout(resolve, 25));
  }
  throw new Error(`Gave up waiting for ${what}`);
}

function novablog(args: string[], env: Env) {
  return new Deno.Command(Deno.execPath(), {
    args: ["run", ...runFlags(), join(ROOT, "main.ts"), ...args],
    cwd: ROOT,
    env: { HOST: "127.0.0.1", NO_COLOR: "1", ...env },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  });
}

/** Runs SQL on a database file, as another program would. */
export function querySqlite(path: string, sql: string) {
  using db = new DatabaseSync(path, { timeout: 5000, enableForeignKeyConstraints: false });
  return db.prepare(sql).all().map((row) => ({ ...row }));
}

/** Runs a `novablog` command to its end. */
export async function runCommand(args: string[], env: Env) {
  const { code, stdout, stderr } = await novablog(args, env).output();
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

/** Starts the real server on loopback, by default with a new database and an empty site. */
export async function startServer(settings: Env = {}) {
  const folder = tempFolder();
  Deno.mkdirSync(join(folder.path, "site"));
  const env = {
    PORT: String(freePort()),
    DB_PATH: join(folder.path, "novablog.db"),
    SITE_DIR: join(folder.path, "site"),
    ADMIN_PASSWORD: ADMIN.password,
    RATE_LIMIT: "off",
    ...settings,
  };
  const child = novablog(["serve"], env).spawn();
  let output = "";
  let running = true;
  const collect = async (stream: ReadableStream<Uint8Array<ArrayBuffer>>) => {
    for await (const text of stream.pipeThrough(new TextDecoderStream())) output += text;
  };
  const ended = Promise.all([child.status, collect(child.stdout), collect(child.stderr)])
    .then(([status]) => (running = false, status));
  const stop = (signal: Deno.Signal = "SIGTERM") => {
    if (running) child.kill(signal);
    return ended;
  };
  await until("the server", () => output.includes("Listening on") || !running);
  if (!running) throw new Error(`The server did not start:\n${output}`);
  return {
    origin: `http://127.0.0.1:${env.PORT}`,
    env,
    pid: child.pid,
    output: () => output,
    stop,
    async [Symbol.asyncDispose]() {
      await stop();
      folder[Symbol.dispose]();
    },
  };
}
