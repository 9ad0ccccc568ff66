import { basename, join } from "node:path";
import * as preact from "preact";
import * as hooks from "preact/hooks";
import * as jsxRuntime from "preact/jsx-runtime";
import { bundle } from "../builder/bundle.ts";
import { listFiles, PACKAGE_ROOT } from "../builder/files.ts";
import { INLINED_FILES } from "../builder/islands/bundle.ts";
import { type Module, registerIsland } from "../builder/render/islands.ts";
import type { Props } from "../builder/render/props.ts";
import { BuildError } from "../builder/report.ts";

/** Those of NovaBlog's islands that need none of its theme's pages. */
export const STANDARD_ISLANDS = [
  "AnimatedCard",
  "Counter",
  "FlipCard",
  "MathFlipCard",
  "MergeTable",
  "ParticleBackground",
  "RecentComments",
  "TableOfContents",
  "TypewriterText",
];

/** Islands must use the very Preact that renders them. */
const PREACT: Record<string, unknown> = {
  "preact": preact,
  "preact/hooks": hooks,
  "preact/jsx-runtime": jsxRuntime,
};

/** The paths of the standard islands and of the site's, which may replace them, by name. */
export function islandFiles(siteFolder: string): Map<string, string> {
  const own = listFiles(siteFolder).filter((path) => /^[^_/][^/]*(?<!\.test)\.[jt]sx$/.test(path));
  return new Map([
    ...STANDARD_ISLANDS.map((name) => join(PACKAGE_ROOT, "islands", `${name}.tsx`)),
    ...own.map((path) => join(siteFolder, path)),
  ].map((file) => [basename(file).slice(0, -".tsx".length), file]));
}

/**
 * Loads an island as it is now. Imported, it would be compiled for Lume's JSX, would need Preact in
 * the site's import map, and could not import CSS.
 */
export async function loadIsland(name: string, file: string): Promise<preact.ComponentType<Props>> {
  const { outputFiles } = await bundle({
    entryPoints: [file],
    format: "cjs",
    minify: false,
    loader: { ...INLINED_FILES, ".css": "empty" },
    plugins: [{
      name: "shared-preact",
      setup: (esbuild) =>
        esbuild.onResolve(
          { filter: /^preact/ },
          ({ path }) => path in PREACT ? { path, external: true } : undefined,
        ),
    }],
  });
  const module = { exports: {} as Module };
  new Function("module", "require", outputFiles[0].text)(module, (path: string) => PREACT[path]);
  if (typeof module.exports.default !== "function") {
    throw new BuildError("Its default export must be a function");
  }
  registerIsland(name, module.exports);
  return module.exports.default as preact.ComponentType<Props>;
}
