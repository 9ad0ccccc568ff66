import { OperatorError } from "../../common/errors.ts";
import type { ImportResult } from "./result.ts";

/** Options of `importSite`. */
export interface ImportOptions {
  /** The content folder, relative to the working directory. */
  content?: string;
  dryRun?: boolean;
}

/** Converts the site in a folder. Throws an `OperatorError`, before any write, if it cannot. */
export function importSite(oldSite: string, _options: ImportOptions = {}): ImportResult {
  throw new OperatorError(`${oldSite} is not a site of a generator that is known`);
}
