import { displayPath } from "../../builder/report.ts";
import type { ImportResult } from "./result.ts";

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** What came in and what needs the author's hand, as lines to print. */
export function describeImport(result: ImportResult, dryRun = false): string[] {
  const { generator, posts, pages, drafts, files, problems } = result;
  const lines = problems.map(({ file, line, message, detail }) =>
    [file && displayPath(file) + (line ? `:${line}` : ""), message, detail]
      .filter(Boolean).join(": ")
  );
  const made = [count(posts, "post"), count(pages, "page"), count(drafts, "draft")].join(", ");
  const verb = dryRun ? "Would import" : "Imported";
  lines.push(`${verb} from ${generator}: ${made} and ${count(files, "other file")}.`);
  if (problems.length) lines.push(`${count(problems.length, "thing")} to look at, listed above.`);
  return lines;
}

/** The values to set, as lines of `_config.ts`. */
export function describeConfig({ config }: ImportResult): string[] {
  const lines = Object.entries(config).map(([key, value]) => `  ${key}: ${JSON.stringify(value)},`);
  return lines.length ? ["", "Set these in _config.ts:", ...lines] : [];
}
