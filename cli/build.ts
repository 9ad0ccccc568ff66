import { parseArgs } from "node:util";
import { Builder, type BuildOptions } from "../builder/build.ts";

const USAGE = `Usage: deno task build [options]

  --content DIR  where the posts and pages are (default: content)
  --out DIR      where the site goes (default: _site)
  --cache DIR    where work is kept for the next build (default: _cache)
  --drafts       also build drafts and future posts
  --strict       fail on warnings
  --verbose      list every warning`;

function readArguments(): BuildOptions {
  try {
    const [text, flag] = [{ type: "string" }, { type: "boolean" }] as const;
    const folders = { content: text, out: text, cache: text };
    const { help, ...options } = parseArgs({
      args: Deno.args,
      options: { ...folders, drafts: flag, strict: flag, verbose: flag, help: flag },
    }).values;
    if (!help) return options;
    console.log(USAGE);
    Deno.exit(0);
  } catch (error) {
    console.error(`${(error as Error).message}\n\n${USAGE}`);
    Deno.exit(2);
  }
}

const { ok, problems, summary } = await new Builder(readArguments()).build();
for (const line of problems) console.error(line);
console.log(summary);
Deno.exit(ok ? 0 : 1);
