import { basename, dirname, join } from "node:path";
import { isHidden, isInside, SITE_ROOT } from "../../builder/files.ts";
import { THEME_FOLDERS } from "../../builder/overrides.ts";
import { stat } from "../../common/stat.ts";
import { CODE_FILE } from "../../builder/fingerprint.ts";

/** `code` is whatever a running builder cannot take in. */
export type Change = "content" | "code";

const CODE_FOLDERS = [...THEME_FOLDERS, "common", "builder"].map((name) => join(SITE_ROOT, name));
/** An editor saves in several steps. */
const SETTLE_MS = 15;

/** The site's own stylesheet is code too, and may lie anywhere. */
const isCode = (path: string): boolean => CODE_FILE.test(path) || path.endsWith(".css");

/** Notices changes to anything that a build reads. */
export class Watcher {
  readonly #contentDir: string;
  readonly #trees = new Set<string>();
  readonly #folders = new Set<string>();
  #change?: Change;
  #wake = (): void => {};

  constructor(contentDir: string) {
    if (!stat(contentDir)?.isDirectory) throw new Error(`No such content folder: ${contentDir}`);
    this.#contentDir = Deno.realPathSync(contentDir);
    this.#watchTrees();
    this.add([join(SITE_ROOT, "_config.ts")]);
  }

  /** Also watches these code files. It is their folders that are watched, as saving replaces a file. */
  add(files: string[]): void {
    for (const folder of files.map((file) => dirname(file))) {
      const isWatched = [...this.#trees].some((tree) => isInside(tree, folder));
      if (isWatched || this.#folders.has(folder) || !stat(folder)) continue;
      this.#folders.add(folder);
      this.#listen(
        Deno.watchFs(folder, { recursive: false }),
        (path) => isCode(path) || CODE_FOLDERS.includes(path),
      );
    }
  }

  /** A site has no `_includes/` or `islands/` until it first replaces a file. */
  #watchTrees(): void {
    for (const tree of [this.#contentDir, ...CODE_FOLDERS]) {
      if (!stat(tree)) this.#trees.delete(tree);
      else if (!this.#trees.has(tree)) {
        this.#trees.add(tree);
        this.#listen(Deno.watchFs(tree), () => true);
      }
    }
  }

  /** Waits for a change, unless there has been one since the last call. */
  async nextChange(): Promise<Change> {
    if (!this.#change) await new Promise<void>((resolve) => this.#wake = resolve);
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    this.#watchTrees();
    const change = this.#change!;
    this.#change = undefined;
    return change;
  }

  async #listen(events: Deno.FsWatcher, matters: (path: string) => boolean): Promise<void> {
    for await (const { kind, paths } of events) {
      for (const path of kind === "access" ? [] : paths) {
        if (isHidden(basename(path)) || path.endsWith("~") || !matters(path)) continue;
        const isContent = isInside(this.#contentDir, path) && !isCode(path);
        if (this.#change !== "code") this.#change = isContent ? "content" : "code";
        this.#wake();
      }
    }
  }
}
