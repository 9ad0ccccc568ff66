import { join } from "node:path";
import { runProcess, serveProcess } from "./process.ts";
import { ADMIN, freePort, ROOT } from "./server.ts";

/** Where a file is run, and all the environment that it gets. */
export interface Surroundings {
  cwd: string;
  env: Record<string, string>;
}

/** Runs the script behind `deno task compile`. */
export function compile(args: string[], env: Record<string, string> = {}) {
  const script = join(ROOT, "cli/compile.ts");
  return runProcess(Deno.execPath(), { args: ["run", "-A", script, ...args], cwd: ROOT, env });
}

/** Runs an executable to its end. */
export function runFile(file: string, args: string[], surroundings: Surroundings) {
  return runProcess(file, { args, ...surroundings, clearEnv: true });
}

/** Starts an executable serving on loopback. */
export function serveFile(file: string, { cwd, env }: Surroundings) {
  return serveProcess(file, {
    cwd,
    clearEnv: true,
    env: { HOST: "127.0.0.1", PORT: String(freePort()), ADMIN_PASSWORD: ADMIN.password, ...env },
  });
}
