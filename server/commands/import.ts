import type { Invocation } from "./invocation.ts";
import { readSettings } from "../settings.ts";
import { importFile } from "../../transfer/import.ts";

/** Imports an export of WordPress, Disqus or NovaBlog. Safe while the server runs. */
export async function run({ operands: [file], options }: Invocation): Promise<void> {
  const summary = await importFile(file, {
    settings: readSettings(),
    contentDir: options.content ?? "content",
    dryRun: options["dry-run"] ?? false,
  });
  console.log(summary);
}
