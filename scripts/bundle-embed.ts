// Bundles what the server provides whatever the site's folder holds: embed.js, and the assets
// of its own pages. It runs before every start, so it is silent and touches only what changed.
import { Buffer } from "node:buffer";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const OUT = join(ROOT, "_embed");
const ASSETS = "_/assets";
const SHARED = { absWorkingDir: ROOT, bundle: true, minify: true, write: false } as const;

/** Gives a script that imports a stylesheet as text the bundled, minified form of it. */
const bundledCssText: esbuild.Plugin = {
  name: "bundled-css-text",
  setup(build): void {
    build.onLoad({ filter: /\.css$/ }, async ({ path, with: attributes }) => {
      if (attributes.type !== "text") return undefined;
      const { outputFiles } = await esbuild.build({ ...SHARED, entryPoints: [path] });
      return { contents: outputFiles[0].text, loader: "text" };
    });
  },
};

/** A running server, or a second run of this script, never sees half a file. */
function writeIfChanged({ path, contents }: esbuild.OutputFile): void {
  if (existsSync(path) && Buffer.compare(readFileSync(path), contents) === 0) return;
  mkdirSync(dirname(path), { recursive: true });
  const partial = join(OUT, `.partial-${Deno.pid}`);
  Deno.writeFileSync(partial, contents);
  renameSync(partial, path);
}

const { outputFiles } = await esbuild.build({
  ...SHARED,
  entryPoints: {
    "embed": "islands/embed/main.tsx",
    [`${ASSETS}/pages`]: "api/pages/pages.css",
    [`${ASSETS}/restore-theme`]: "api/pages/restore-theme.ts",
  },
  outdir: OUT,
  chunkNames: `${ASSETS}/[name]-[hash]`,
  format: "esm",
  splitting: true,
  charset: "utf8",
  jsx: "automatic",
  jsxImportSource: "preact",
  plugins: [bundledCssText],
}).finally(esbuild.stop);

// Chunks go first, so that embed.js never names one that is not there yet.
const isEntry = (file: esbuild.OutputFile): number => Number(dirname(file.path) === OUT);
outputFiles.toSorted((a, b) => isEntry(a) - isEntry(b)).forEach(writeIfChanged);

const current = new Set(outputFiles.map((file) => file.path));
for (const name of readdirSync(join(OUT, ASSETS))) {
  const path = join(OUT, ASSETS, name);
  if (!current.has(path)) rmSync(path, { force: true });
}
