// The little of Lume 3 that the plugin touches. Lume is not a dependency: the site brings its own.

/** A page, rendered or about to be. */
export interface LumePage {
  /** `path` has no extension, and ends in `[n]` on the pages of a generator. */
  src: { path: string };
  sourcePath: string;
  outputPath: string;
  isHTML: boolean;
  text: string;
  content?: string | Uint8Array;
  data: {
    /** Percent-encoded, and without the site's sub-path. */
    url: string;
    children?: unknown;
    title?: unknown;
    lang?: unknown;
    comments?: unknown;
    postId?: unknown;
    oldUrl?: unknown;
    metas?: { site?: unknown };
  };
}

type PathFilter = (path: string) => boolean;

/** What `lume()` returns. */
export interface LumeSite {
  options: { location: URL; watcher: { ignore: (string | PathFilter)[] } };
  pages: LumePage[];
  scopedComponents: Map<string, Map<string, unknown>>;
  root(...path: string[]): string;
  src(...path: string[]): string;
  dest(...path: string[]): string;
  url(path: string): string;
  ignore(path: string | PathFilter): unknown;
  getOrCreatePage(url: string): Promise<LumePage>;
  addEventListener(type: "afterRender" | "beforeSave", listener: () => unknown): unknown;
}
