import { type LoadHookSync, registerHooks, type ResolveHookSync } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { PACKAGE_ROOT, SITE_ROOT } from "./files.ts";
import { redirectImport, SHARED_LIBRARY } from "./overrides.ts";

const resolve: ResolveHookSync = (specifier, context, next) => {
  if (!context.parentURL?.startsWith("file:")) return next(specifier, context);
  if (SHARED_LIBRARY.test(specifier)) {
    return next(specifier, { ...context, parentURL: import.meta.url });
  }
  const file = redirectImport(specifier, fileURLToPath(context.parentURL));
  return file ? { url: pathToFileURL(file).href, shortCircuit: true } : next(specifier, context);
};

/**
 * Without a `load` hook, Deno refuses the import of a missing file before it asks `resolve`. With
 * one, its `require` takes every file for JavaScript, so the two other kinds are set right here.
 */
const load: LoadHookSync = (url, context, next) => {
  if (url.endsWith(".node")) {
    return { format: "commonjs", source: "process.dlopen(module, __filename)", shortCircuit: true };
  }
  const isRequiredJson = url.endsWith(".json") && context.conditions?.includes("require");
  return isRequiredJson ? { ...next(url, context), format: "json" } : next(url, context);
};

let hooks: unknown;

/** Makes the imports of this process follow `redirectImport`. A checkout has nothing to redirect. */
export function redirectImports(): void {
  if (SITE_ROOT !== PACKAGE_ROOT) hooks ??= registerHooks({ resolve, load });
}
