import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import packageJson from "../../package.json" with { type: "json" };
import { writeFiles } from "../support/build.ts";
import { runProcess, serveProcess } from "../support/process.ts";
import { copySource } from "../support/project.ts";
import { ADMIN, freePort, ROOT, tempFolder } from "../support/server.ts";

type Env = Record<string, string>;

/** A site's folder, in which `command` is how `novablog` is typed. */
export function siteAt(path: string, command: string[], baseEnv: Env = {}) {
  const [program, ...start] = command;
  const options = (args: string[], env: Env = {}, cwd = ".") => ({
    args: [...start, ...args],
    cwd: join(path, cwd),
    env: {
      NO_COLOR: "1",
      SITE_URL: "",
      DB_PATH: "",
      SITE_DIR: "",
      INIT_CWD: join(path, cwd),
      ...baseEnv,
      ...env,
    },
  });
  async function run(args: string[], env?: Env, cwd?: string) {
    const { code, stdout, stderr } = await runProcess(program, options(args, env, cwd));
    return { code, output: stderr + stdout };
  }
  return {
    path,
    run,
    options,
    /** Runs a command that must succeed, and gives what it printed. */
    async ok(...args: string[]) {
      const { code, output } = await run(args);
      assert.equal(code, 0, output);
      return output;
    },
    async start() {
      const PORT = String(freePort());
      const env = { PORT, HOST: "127.0.0.1", ADMIN_PASSWORD: ADMIN.password, RATE_LIMIT: "off" };
      const server = await serveProcess(program, options(["start"], env));
      return { ...server, origin: `http://127.0.0.1:${PORT}` };
    },
    write: (files: Record<string, string | Uint8Array>) => writeFiles(path, files),
    read: (name: string) => Deno.readTextFileSync(join(path, name)),
    /** The text of all the built scripts or stylesheets. */
    assets: (extension: string) =>
      readdirSync(join(path, "_site/_assets")).filter((name) => name.endsWith(extension))
        .map((name) => Deno.readTextFileSync(join(path, "_site/_assets", name))).join("\n"),
  };
}

/**
 * An empty site with the package in its node_modules, made without npm. The dependencies are the
 * checkout's, and only the package can see them.
 */
export function siteWithPackage() {
  const folder = tempFolder();
  const path = Deno.realPathSync(folder.path);
  const installed = join(path, "node_modules/novablog");
  copySource(installed);
  for (const name of Object.keys(packageJson.dependencies)) {
    const link = join(installed, "node_modules", name);
    Deno.mkdirSync(dirname(link), { recursive: true });
    Deno.symlinkSync(join(ROOT, "node_modules", name), link, { type: "junction" });
  }
  const command = [Deno.execPath(), "run", "-A", "--no-config", join(installed, "cli/bin.js")];
  return { ...siteAt(path, command), [Symbol.dispose]: folder[Symbol.dispose] };
}

/** A `_config.ts` with further settings, which start on line 5. */
export function config(settings = "") {
  return `import { type Config, standardPlugins } from "novablog";
export default {
  title: "Test blog", url: "http://localhost/",
  plugins: standardPlugins(),
  ${settings}
} satisfies Config;
`;
}
