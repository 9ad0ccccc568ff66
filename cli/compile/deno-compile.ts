import { join } from "node:path";
import { OperatorError } from "../../common/errors.ts";
import { bundleServer } from "./bundle-server.ts";
import { findAddons } from "./native-files.ts";
import { copyPayload, PAYLOAD_FOLDER } from "./payload.ts";
import { runFlags } from "./run-flags.ts";
import type { Target } from "./targets.ts";

/** The cause of a failed download, or of a wrong `DENORT_BIN`, in what `deno compile` prints. */
const NO_RUNTIME = /(?<=Setting up base binary\.\s+\d+: ).+|Could not find denort.*/;

/** `deno compile` could not fetch denort, the runtime that it builds on. */
export class NoRuntimeError extends OperatorError {}

/** Runs `deno compile` on the bundled server with `site` beside it. Gives the file's path. */
export async function denoCompile(site: string, scratch: string, target?: Target): Promise<string> {
  const folder = join(scratch, "source");
  const addons = await findAddons(target, scratch);
  copyPayload(site, folder);
  await bundleServer("compiled-main.ts", addons, folder);
  const output = join(
    scratch,
    !target && Deno.build.os === "windows" ? "novablog.exe" : "novablog",
  );
  const { success, stderr } = await new Deno.Command(Deno.execPath(), {
    args: [
      "compile",
      ...["--no-config", "--no-lock", "--no-npm", "--no-remote", "--no-check"],
      `--include=${PAYLOAD_FOLDER}`,
      ...Object.keys(addons).map((name) => `--include=app/${name}.node`),
      ...runFlags(),
      ...target ? [`--target=${target.triple}`] : [],
      `--output=${output}`,
      "app/main.mjs",
    ],
    cwd: folder,
    env: { NO_COLOR: "1", DENO_NO_PACKAGE_JSON: "1" },
  }).output();

  if (success) return output;
  const report = new TextDecoder().decode(stderr).trim();
  const cause = NO_RUNTIME.exec(report)?.[0];
  throw cause
    ? new NoRuntimeError(`deno compile could not get its runtime: ${cause}`)
    : new OperatorError(`deno compile failed:\n${report}`);
}
