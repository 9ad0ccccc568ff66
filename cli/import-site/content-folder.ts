import { Buffer } from "node:buffer";
import { dirname, join } from "node:path";
import type { Problem } from "../../builder/report.ts";
import { messageOf } from "../../common/errors.ts";
import { stat } from "../../common/stat.ts";

/** The folder that is imported into. Nothing that is in it is ever replaced. */
export class ContentFolder {
  constructor(readonly root: string, readonly dryRun: boolean, readonly problems: Problem[]) {}

  /** Adds a file, and tells whether it is there now. One from an earlier import counts. */
  add(path: string, content: string | Uint8Array): boolean {
    const file = join(this.root, path);
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    try {
      if (stat(file)) {
        if (!Buffer.compare(Deno.readFileSync(file), bytes)) return true;
        this.problems.push({
          file,
          message: "Not overwritten",
          detail: "move it away and import again",
        });
        return false;
      }
      if (this.dryRun) return true;
      Deno.mkdirSync(dirname(file), { recursive: true });
      Deno.writeFileSync(file, bytes, { createNew: true });
      return true;
    } catch (error) {
      this.problems.push({ file, message: "Not written", detail: messageOf(error) });
      return false;
    }
  }
}
