// What a generator's file tells the rest of the importer.
import type { OldFolder, Text } from "./old-folder.ts";
import type { SiteValues } from "./result.ts";
import type { Data } from "./values.ts";

/** A post or a page of the old site. */
export interface OldPage extends Text {
  isPost: boolean;
  /** Its new path under `blog/`, or for a page under the content folder, with no extension. */
  name: string;
  /** Its old address, decoded and under the site's base. */
  url: string;
  aliases: string[];
  /** Front matter that the generator took from elsewhere, or reads in a way of its own. */
  fields: Data;
  /** Whether the generator kept it from readers, for a reason that its front matter may not show. */
  isDraft?: boolean;
  /** The folder of its own files, under the old site's folder. */
  folder?: string;
}

/** Any other file. */
export interface OldFile {
  source: string;
  /** Its old address. One that had none comes in only if a page uses it. */
  url?: string;
  owner?: OldPage;
  /** Its new path under the content folder, where neither of those decides it. */
  path?: string;
  /** What to write, if not the file as it is. */
  text?: string;
}

/** A page on its way into our Markdown. */
export interface Conversion {
  page: OldPage;
  site: OldSite;
  folder: OldFolder;
  /** Whether readers could not see the page. */
  isHidden(page: OldPage): boolean;
}

/** A site as its generator saw it. */
export interface OldSite {
  config: SiteValues;
  pages: OldPage[];
  files: OldFile[];
  /** The addresses of its feeds. */
  feeds: string[];
  /** Whether a post that says `hidden: true` was still at its address, and only off the lists. */
  servesHidden?: boolean;
  /** Gives a page's body in our Markdown. */
  convert(conversion: Conversion): string;
  /** The id that a heading had. */
  anchor?(heading: string): string;
}

/** Reads the sites of one generator. */
export interface Generator {
  name: string;
  recognises(folder: OldFolder): boolean;
  read(folder: OldFolder): OldSite;
}
