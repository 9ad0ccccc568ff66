import type { Plugin as EsbuildPlugin } from "esbuild";
import { basename, join } from "node:path";
import { ASSETS_FOLDER } from "../../common/manifest.ts";
import { bundle, inlineScript } from "../bundle.ts";
import { ROOT } from "../files.ts";
import { escapeHtml } from "../../common/escape-html.ts";
import type { Plugin } from "../plugin.ts";
import { componentFiles } from "../render/theme.ts";

interface Bundles {
  /** Code by URL. */
  files: Map<string, string>;
  /** The URL of each island's own file, by the island's name. */
  entries: Map<string, string>;
}

/** Bundles `islands/` for the browser, and gives the loader to the pages that need it. */
export function islands(): Plugin {
  let bundles: Bundles | undefined;
  let loader = "";
  return {
    name: "islands",
    async prepare(build): Promise<void> {
      bundles = await build.cache.memo(`islands ${build.fingerprint}`, bundleIslands);
      loader = await inlineScript("loader.ts", build);
      for (const [url, code] of bundles.files) build.output.write(url, code);
    },
    page(page, { site }): void {
      if (!page.html.includes("<nova-island ")) return;
      page.html = page.html.replace(/<nova-island name="([^"]+)"/g, (tag, name) => {
        const url = bundles?.entries.get(name);
        return url ? `${tag} src="${escapeHtml(site.href(url))}"` : tag;
      });
      page.addScript(loader);
    },
  };
}

async function bundleIslands(): Promise<Bundles> {
  const files = componentFiles("islands");
  const { outputFiles, metafile } = await bundle({
    entryPoints: [...files.keys()].map((name) => ({ in: `island:${name}`, out: name })),
    plugins: [entryModules(files)],
    splitting: true,
    outdir: ASSETS_FOLDER,
    entryNames: "[name]-[hash]",
    chunkNames: "[hash]",
  });
  const urlOf = (path: string): string => `/${ASSETS_FOLDER}/${basename(path)}`;
  const entries = new Map<string, string>();
  for (const [path, { entryPoint }] of Object.entries(metafile.outputs)) {
    if (entryPoint?.startsWith("island:")) {
      entries.set(entryPoint.slice("island:".length), urlOf(path));
    }
  }
  return { files: new Map(outputFiles.map(({ path, text }) => [urlOf(path), text])), entries };
}

/** Each entry takes only its island's default export, which leaves `serverProps` behind. */
function entryModules(files: Map<string, string>): EsbuildPlugin {
  return {
    name: "islands",
    setup(esbuild): void {
      esbuild.onResolve(
        { filter: /^island:/ },
        ({ path }) => ({ namespace: "island", path: path.slice("island:".length) }),
      );
      esbuild.onLoad({ filter: /./, namespace: "island" }, ({ path }) => ({
        resolveDir: ROOT,
        // With hooks and the JSX runtime in every entry, all of Preact lands in one chunk.
        contents: `
          import "preact/hooks";
          import "preact/jsx-runtime";
          import { mount } from ${JSON.stringify(join(ROOT, "builder/browser/mount.ts"))};
          import Island from ${JSON.stringify(files.get(path))};
          export default (element) => mount(Island, element);`,
      }));
    },
  };
}
