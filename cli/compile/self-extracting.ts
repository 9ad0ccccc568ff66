import { createHash } from "node:crypto";
import { createReadStream, createWriteStream, readdirSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { OperatorError } from "../../common/errors.ts";
import { bundleServer } from "./bundle-server.ts";
import { copyPayload } from "./payload.ts";
import { runFlags } from "./run-flags.ts";

/** A hash of the names and bytes under `folder`, and their size. */
async function describe(folder: string): Promise<{ key: string; bytes: number }> {
  const hash = createHash("sha256");
  let bytes = 0;
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" }).sort()) {
    const { isFile, size } = Deno.statSync(join(folder, name));
    if (!isFile) continue;
    bytes += size;
    hash.update(`${name}\0${size}\0`);
    for await (const chunk of createReadStream(join(folder, name))) hash.update(chunk);
  }
  return { key: hash.digest("hex").slice(0, 20), bytes };
}

function launcher(key: string, bytes: number): string {
  const template = Deno.readTextFileSync(new URL("launcher.sh", import.meta.url))
    .replaceAll("\r\n", "\n");
  const values: Record<string, string | number> = {
    KEY: key,
    FLAGS: runFlags().map((flag) => `'${flag.replaceAll("'", `'\\''`)}'`).join(" "),
    ARCHIVE_LINE: template.split("\n").length,
    TARGET: Deno.build.target,
    MEGABYTES: Math.ceil(bytes / 1e6),
  };
  return template.replace(/@([A-Z_]+)@/g, (_, name) => String(values[name]));
}

async function appendArchive(parent: string, name: string, output: string): Promise<void> {
  const tar = new Deno.Command("tar", {
    args: ["-cf", "-", name],
    cwd: parent,
    // Or macOS adds a `._` file beside each file.
    env: { COPYFILE_DISABLE: "1" },
    stdout: "piped",
  }).spawn();
  await pipeline(tar.stdout, createGzip({ level: 9 }), createWriteStream(output, { flags: "a" }));
  if (!(await tar.status).success) throw new OperatorError("tar could not pack the files.");
}

/** Packs the running `deno`, the server and `site` behind a shell script. Gives the file's path. */
export async function packSelfExtracting(site: string, scratch: string): Promise<string> {
  if (Deno.build.os === "windows") {
    throw new OperatorError("A self-extracting file needs a Unix shell, which Windows lacks.");
  }
  const folder = join(scratch, "unpacked");
  copyPayload(site, folder);
  await bundleServer(folder);
  // Under this name it shows in `ps` and `top`.
  Deno.copyFileSync(Deno.execPath(), join(folder, "novablog"));

  const { key, bytes } = await describe(folder);
  Deno.renameSync(folder, join(scratch, key));
  const output = join(scratch, "self-extracting");
  Deno.writeTextFileSync(output, launcher(key, bytes), { mode: 0o755 });
  await appendArchive(scratch, key, output);
  return output;
}
