import config from "../../deno.json" with { type: "json" };

/** The permissions and V8 flags of `deno task novablog`, which every executable gets too. */
export function runFlags(): string[] {
  return config.tasks.novablog.match(/--\S+/g)!;
}
