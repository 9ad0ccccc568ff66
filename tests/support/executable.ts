import { join } from "node:path";
import { ADMIN, freePort, ROOT, until } from "./server.ts";

/** Where a file is run, and all the environment that it gets. */
export interface Surroundings {
  cwd: string;
  env: Record<string, string>;
}

async function outcomeOf(command: Deno.Command) {
  const { code, stdout, stderr } = await command.output();
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

/** Runs the script behind `deno task compile`. */
export function compile(args: string[], env: Record<string, string> = {}) {
  const script = join(ROOT, "scripts/compile.ts");
  return outcomeOf(
    new Deno.Command(Deno.execPath(), { args: ["run", "-A", script, ...args], cwd: ROOT, env }),
  );
}

/** Runs an executable to its end. */
export function runFile(file: string, args: string[], surroundings: Surroundings) {
  return outcomeOf(new Deno.Command(file, { args, ...surroundings, clearEnv: true }));
}

/** Starts an executable serving on loopback. */
export async function serveFile(file: string, { cwd, env }: Surroundings) {
  const child = new Deno.Command(file, {
    cwd,
    clearEnv: true,
    env: { HOST: "127.0.0.1", PORT: String(freePort()), ADMIN_PASSWORD: ADMIN.password, ...env },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  let output = "";
  let running = true;
  const printed = [child.stdout, child.stderr].map(async (stream) => {
    for await (const text of stream.pipeThrough(new TextDecoderStream())) output += text;
  });
  const ended = Promise.all([child.status, ...printed]).finally(() => running = false);
  async function stop() {
    if (running) child.kill("SIGTERM");
    return (await ended)[0];
  }
  const url = await until("the executable", () => {
    if (!running) throw new Error(`The executable did not start:\n${output}`);
    return /^Listening on (\S+)\n/m.exec(output)?.[1];
  });
  return {
    /** With the site's base. */
    url,
    output: () => output,
    stop,
    [Symbol.asyncDispose]: async () => void await stop(),
  };
}
