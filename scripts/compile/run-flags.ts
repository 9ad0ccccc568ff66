import config from "../../deno.json" with { type: "json" };

/**
 * The flags of `deno task novablog`. With `--node-modules-dir=manual` the server leaves installing
 * to the step before it, which saves it several megabytes.
 */
export function taskFlags(): string[] {
  return config.tasks.novablog.match(/--\S+/g)!;
}

/** Its permissions and V8 flags, which every executable gets too. */
export function runFlags(): string[] {
  return taskFlags().filter((flag) => !flag.startsWith("--node-modules-dir"));
}
