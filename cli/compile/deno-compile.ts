import { cpSync } from "node:fs";
import { join } from "node:path";
import { OperatorError } from "../../common/errors.ts";
import { copyPayload, ROOT } from "./payload.ts";
import { runFlags } from "./run-flags.ts";

const SERVER_SOURCE = [
  "deno.json",
  "deno.lock",
  "main.ts",
  "server",
  "transfer",
  "api",
  "db",
  "common",
];

/** The cause of a failed download, or of a wrong `DENORT_BIN`, in what `deno compile` prints. */
const NO_RUNTIME = /(?<=Setting up base binary\.\s+\d+: ).+|Could not find denort.*/;

/** `deno compile` could not fetch denort, the runtime that it builds on. */
export class NoRuntimeError extends OperatorError {}

/** Runs `deno compile` on a copy of the server with `site` beside it. Gives the file's path. */
export async function denoCompile(site: string, scratch: string): Promise<string> {
  const folder = join(scratch, "source");
  copyPayload(site, folder);
  for (const name of SERVER_SOURCE) {
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  }
  const output = join(scratch, Deno.build.os === "windows" ? "novablog.exe" : "novablog");
  const { success, stderr } = await new Deno.Command(Deno.execPath(), {
    args: [
      "compile",
      // Without both of these the build tools are embedded too.
      "--exclude-unused-npm",
      "--node-modules-dir=none",
      "--include=_site",
      "--include=_embed",
      "--no-check",
      ...runFlags(),
      `--output=${output}`,
      "main.ts",
    ],
    cwd: folder,
    env: { NO_COLOR: "1" },
  }).output();

  const report = new TextDecoder().decode(stderr).trim();
  if (success) {
    console.log(report.slice(Math.max(0, report.indexOf("Embedded Files"))));
    return output;
  }
  const cause = NO_RUNTIME.exec(report)?.[0];
  throw cause
    ? new NoRuntimeError(`deno compile could not get its runtime: ${cause}`)
    : new OperatorError(`deno compile failed:\n${report}`);
}
