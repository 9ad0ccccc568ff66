// `import novablog from "novablog/lume"`: the Lume plugin, from a working copy of the package.
import { globSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { dependencies, workingCopy } from "./working-copy.js";

/** An import's package and path. An indented one is in code that is written for esbuild. */
const IMPORT = /(?<=^(?:\S.*\bfrom|import) "|\bimport\(")((?:@[\w.-]+\/)?[\w.-]+)([^"]*)/gm;

/** In a Lume site Deno does not look in node_modules, so the copy names its libraries as Lume does. */
function nameLibraries(folder) {
  const exclude = ["builder/browser/**"];
  for (
    const path of globSync(["{builder,lume}/**/*.ts", "common/*.ts"], { cwd: folder, exclude })
  ) {
    const text = readFileSync(join(folder, path), "utf8").replace(
      IMPORT,
      (specifier, name, rest) =>
        Object.hasOwn(dependencies, name) ? `npm:${name}@${dependencies[name]}${rest}` : specifier,
    );
    writeFileSync(join(folder, path), text);
  }
}

const copy = await workingCopy(resolve(".novablog-lume"), nameLibraries);

export const { novablog } = await import(pathToFileURL(join(copy, "lume/mod.ts")).href);
export default novablog;
