import { OperatorError } from "../common/errors.ts";
import type { Database } from "../db/database.ts";
import { printable, Report } from "./report.ts";
import { BadFile, openSource } from "./source.ts";
import { Stage } from "./stage.ts";
import type { StagedImport, Target } from "./target.ts";

export interface ImportOptions extends Pick<Target, "site" | "contentDir" | "dryRun"> {
  /** Called once the file is found sound. `scratch` is a folder that lasts as long as the import. */
  openDatabase(scratch: string): Promise<Database>;
}

/** Reads a whole export into the stage, or throws a `BadFile`. */
type Reader = (text: AsyncIterable<string>, stage: Stage, report: Report) => Promise<StagedImport>;

async function readerFor(opening: string): Promise<Reader> {
  if (opening.trimStart().startsWith("{")) return (await import("./novablog/import.ts")).read;
  const root = /<(rss|disqus)[\s>]/.exec(opening.replace(/<!--.*?-->/gs, ""))?.[1];
  if (root === "rss") return (await import("./wordpress/import.ts")).read;
  if (root === "disqus") return (await import("./disqus/import.ts")).read;
  if (opening.startsWith("PK")) throw new BadFile("is a zip archive. Unpack it first");
  if (opening.trim() === "") throw new BadFile("is empty");
  throw new BadFile("is not an export of WordPress (XML), Disqus (XML) or NovaBlog (JSON)");
}

async function stageFile(path: string, stage: Stage, report: Report): Promise<StagedImport> {
  try {
    const { opening, text } = await openSource(path, report);
    return await (await readerFor(opening))(text, stage, report);
  } catch (error) {
    if (!(error instanceof BadFile)) throw error;
    throw new OperatorError(`Nothing was changed. ${path} ${printable(error.message)}.`);
  }
}

/** Imports a file of any known format, and says what came in and what did not. */
export async function importFile(path: string, options: ImportOptions): Promise<string> {
  using report = new Report();
  using stage = new Stage();
  const write = await stageFile(path, stage, report);
  using db = await options.openDatabase(stage.folder);
  await write({ ...options, db, report });
  return report.summary(options.dryRun);
}
