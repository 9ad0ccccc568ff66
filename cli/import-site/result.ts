import type { Problem } from "../../builder/report.ts";

/** The `_config.ts` values that the old site implies. One that it does not tell is absent. */
export interface SiteValues {
  title?: string;
  description?: string;
  author?: string;
  url?: string;
  lang?: string;
  timeZone?: string;
  /** For new posts. Each imported one has its address in its front matter. */
  permalink?: string;
}

/** What an import did, or in a dry run would do. */
export interface ImportResult {
  /** The generator's name, such as `Hugo`. */
  generator: string;
  config: SiteValues;
  posts: number;
  pages: number;
  /** Posts and pages that came in as drafts, because the old site did not show them to all. */
  drafts: number;
  files: number;
  /** What could not be converted or written, at its place in the old site. */
  problems: Problem[];
}
