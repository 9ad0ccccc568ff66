import { basename, dirname, join } from "node:path";
import { isHidden, isInside, PACKAGE_ROOT } from "../../builder/files.ts";
import { stat } from "../../common/stat.ts";
import { CODE_FILE } from "../../builder/fingerprint.ts";

/** `code` is whatever a running builder cannot take in. */
export type Change = "content" | "code";

const CODE_FOLDERS = ["_includes", "islands", "common", "builder"].map((name) =>
  join(PACKAGE_ROOT, name)
);
/** An editor saves in several steps. */
const SETTLE_MS = 15;

/** Notices changes to anything that a build reads. */
export class Watcher {
  readonly #contentDir: string;
  readonly #trees: string[];
  readonly #folders = new Set<string>();
  #change?: Change;
  #wake = (): void => {};

  constructor(contentDir: string) {
    if (!stat(contentDir)?.isDirectory) throw new Error(`No such content folder: ${contentDir}`);
    this.#contentDir = Deno.realPathSync(contentDir);
    this.#trees = [this.#contentDir, ...CODE_FOLDERS];
    this.#listen(Deno.watchFs(this.#trees), () => true);
    this.add([join(PACKAGE_ROOT, "_config.ts")]);
  }

  /** Also watches these code files. It is their folders that are watched, as saving replaces a file. */
  add(files: string[]): void {
    for (const folder of files.map((file) => dirname(file))) {
      if (this.#folders.has(folder) || this.#trees.some((tree) => isInside(tree, folder))) continue;
      this.#folders.add(folder);
      this.#listen(Deno.watchFs(folder, { recursive: false }), (path) => CODE_FILE.test(path));
    }
  }

  /** Waits for a change, unless there has been one since the last call. */
  async nextChange(): Promise<Change> {
    if (!this.#change) await new Promise<void>((resolve) => this.#wake = resolve);
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    const change = this.#change!;
    this.#change = undefined;
    return change;
  }

  async #listen(events: Deno.FsWatcher, matters: (path: string) => boolean): Promise<void> {
    for await (const { kind, paths } of events) {
      for (const path of kind === "access" ? [] : paths) {
        if (isHidden(basename(path)) || path.endsWith("~") || !matters(path)) continue;
        const isContent = isInside(this.#contentDir, path) && !CODE_FILE.test(path);
        if (this.#change !== "code") this.#change = isContent ? "content" : "code";
        this.#wake();
      }
    }
  }
}
