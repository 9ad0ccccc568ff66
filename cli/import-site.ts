// `deno task import-site OLD_SITE`: converts another generator's site into `content/`.
import { parseArgs } from "node:util";
import { messageOf, OperatorError } from "../common/errors.ts";
import { importSite } from "./import-site/import.ts";
import { describeConfig, describeImport } from "./import-site/summary.ts";

const USAGE = `Usage: deno task import-site OLD_SITE [options]

Converts a Hugo, Jekyll, Hexo, Zola or Astro site, or an Obsidian vault.

  --content DIR  where the posts and pages go (default: content)
  --dry-run      say what would come in, and write nothing`;

const OPTIONS = {
  content: { type: "string" },
  "dry-run": { type: "boolean" },
  help: { type: "boolean" },
} as const;

/** Runs the command, and gives its exit code. */
export function run(args: string[]): number {
  let parsed;
  try {
    parsed = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    if (!parsed.values.help && parsed.positionals.length !== 1) {
      throw new Error("Name the old site's folder");
    }
  } catch (error) {
    console.error(`${messageOf(error)}\n\n${USAGE}`);
    return 2;
  }
  const { help, content, "dry-run": dryRun } = parsed.values;
  try {
    const result = help ? undefined : importSite(parsed.positionals[0], { content, dryRun });
    const lines = result ? [...describeImport(result, dryRun), ...describeConfig(result)] : [USAGE];
    console.log(lines.join("\n"));
    return 0;
  } catch (error) {
    if (!(error instanceof OperatorError)) throw error;
    console.error(error.message);
    return 1;
  }
}

if (import.meta.main) Deno.exit(run(Deno.args));
