import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runDeno } from "./deno.js";
import { INSTALLED, workingCopy } from "./working-copy.js";

const { tasks } = JSON.parse(readFileSync(join(INSTALLED, "deno.json"), "utf8"));

/** Whether `name` is one of the author's commands, which are the tasks that run a file of `cli/`. */
export function isAuthorsCommand(name) {
  return Object.hasOwn(tasks, name) && tasks[name].endsWith(` cli/${name}.ts`);
}

/** Runs the `deno run` that ends a task, from the working copy. Gives the exit code. */
export function runTask(copy, name, args = [], env = {}) {
  const flags = tasks[name].split("deno run ").at(-1).split(" ");
  const script = join(copy, flags.pop());
  return runDeno(["run", `--config=${join(copy, "deno.json")}`, ...flags, script, ...args], env);
}

/** Brings a project's working copy up to date, with the server's own assets, and gives its folder. */
export function prepare(project) {
  return workingCopy(join(project, ".novablog"), (copy) => runTask(copy, "embed"));
}
