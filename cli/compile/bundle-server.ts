import { createRequire } from "node:module";
import { extname, join, relative } from "node:path";
import * as esbuild from "esbuild";
import { ROOT } from "./payload.ts";

/** Packages with a native addon, which cannot be bundled and is copied beside the bundle. */
const NATIVE_PACKAGES = ["bcrypt", "libsql"];

/** Stand-ins for the packages that would search node_modules for an addon. */
const ADDON_FINDERS: Record<string, string> = {
  "node-gyp-build": `module.exports = () => require("./bcrypt.node");`,
  "@neon-rs/load": `exports.load = () => require("./libsql.node");`,
  "detect-libc": "",
};

const addonsBesideBundle: esbuild.Plugin = {
  name: "addons-beside-bundle",
  setup(build): void {
    const namespace = "addon-finder";
    const filter = new RegExp(`^(${Object.keys(ADDON_FINDERS).join("|")})$`);
    build.onResolve({ filter }, ({ path }) => ({ path, namespace }));
    build.onLoad({ filter, namespace }, ({ path }) => ({ contents: ADDON_FINDERS[path] }));
  },
};

/** Without this, `await import()` of a CommonJS package would give only its default export. */
const namedExportsOfLazyPackages: esbuild.Plugin = {
  name: "named-exports-of-lazy-packages",
  setup(build): void {
    const namespace = "lazy-package";
    build.onResolve({ filter: /^[@\w][^:]*$/ }, ({ path, kind, importer }) => {
      const isOurs = !relative(ROOT, importer).startsWith("node_modules");
      return kind === "dynamic-import" && isOurs ? { path, namespace } : undefined;
    });
    build.onLoad({ filter: /./, namespace }, async ({ path }) => {
      const names = Object.keys(await import(path)).filter((name) => /^[\w$]+$/.test(name));
      return { contents: `export { ${names.join()} } from "${path}";`, resolveDir: ROOT };
    });
  },
};

/** Each module keeps its place relative to `_site` and `_embed`, whichever chunk it lands in. */
const sourceUrls: esbuild.Plugin = {
  name: "source-urls",
  setup(build): void {
    build.onLoad({ filter: /\.tsx?$/ }, ({ path }) => {
      const url = `new URL(${JSON.stringify(`../${relative(ROOT, path)}`)}, import.meta.url).href`;
      const contents = Deno.readTextFileSync(path).replaceAll("import.meta.url", url);
      return { contents, loader: extname(path) === ".tsx" ? "tsx" : "ts" };
    });
  },
};

/** Loads a package to see which of its addons suits this machine. */
function addonOf(name: string): string {
  const require = createRequire(import.meta.url);
  require(name);
  const addon = Object.keys(require.cache)
    .find((path) => path.endsWith(".node") && relative(ROOT, path).includes(name));
  if (!addon) throw new Error(`${name} loaded no native addon`);
  return addon;
}

/** Writes the server to `folder`/app, needing no node_modules. Rarely used code stays apart. */
export async function bundleServer(folder: string): Promise<void> {
  const outdir = join(folder, "app");
  await esbuild.build({
    absWorkingDir: ROOT,
    entryPoints: { main: "cli/compile/unpacked-main.ts" },
    outdir,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    conditions: ["deno", "module"],
    // Names stay, so that a stack trace can be read.
    minifySyntax: true,
    minifyWhitespace: true,
    jsx: "automatic",
    jsxImportSource: "preact",
    external: ["*.node"],
    // With this set, libsql calls `load` instead of working out a package's name.
    define: { "process.env.LIBSQL_JS_DEV": "true", "__dirname": "import.meta.dirname" },
    banner: {
      js: `const require = process.getBuiltinModule("module").createRequire(import.meta.url);`,
    },
    plugins: [addonsBesideBundle, namedExportsOfLazyPackages, sourceUrls],
  }).finally(esbuild.stop);
  for (const name of NATIVE_PACKAGES) {
    Deno.copyFileSync(addonOf(name), join(outdir, `${name}.node`));
  }
}
