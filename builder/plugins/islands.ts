import { inlineScript } from "../bundle.ts";
import { bundleIslands, type IslandBundles, linkIslands, needsLoader } from "../islands/bundle.ts";
import type { Plugin } from "../plugin.ts";
import { componentFiles } from "../render/theme.ts";

/** Bundles `islands/` for the browser, and gives the loader to the pages that need it. */
export function islands(): Plugin {
  let bundles: IslandBundles | undefined;
  let loader = "";
  return {
    name: "islands",
    async prepare(build): Promise<void> {
      bundles = await build.cache.memo(
        `islands ${build.fingerprint}`,
        () => bundleIslands(componentFiles("islands")),
      );
      loader = await inlineScript("loader.ts", build);
      for (const [url, code] of bundles.files) build.output.write(url, code);
    },
    page(page, { site }): void {
      if (!bundles || !needsLoader(page.html)) return;
      page.html = linkIslands(page.html, bundles, (url) => site.href(url));
      page.addScript(loader);
    },
  };
}
