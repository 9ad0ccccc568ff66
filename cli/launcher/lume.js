// `import novablog from "novablog/lume"`: the Lume plugin, from the package's working copy.
import { readFileSync } from "node:fs";
import { registerHooks } from "node:module";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { prepare } from "./tasks.js";
import { INSTALLED } from "./working-copy.js";

const copy = `${pathToFileURL(await prepare(resolve("."))).href}/`;
const { dependencies } = JSON.parse(readFileSync(join(INSTALLED, "package.json"), "utf8"));

// Lume names its libraries as `npm:…`, so Deno does not look for ours in node_modules either.
registerHooks({
  resolve(specifier, context, next) {
    const [, name, path] = /^((?:@[^/]+\/)?[^/]+)(.*)/.exec(specifier) ?? [];
    const isOurs = context.parentURL?.startsWith(copy) && Object.hasOwn(dependencies, name);
    return next(isOurs ? `npm:${name}@${dependencies[name]}${path}` : specifier, context);
  },
});

export const { novablog } = await import(`${copy}lume/mod.ts`);
export default novablog;
