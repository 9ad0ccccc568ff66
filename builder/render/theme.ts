import type { ComponentType } from "preact";
import type { LayoutProps } from "../../common/site.ts";
import { importFile } from "../import-hooks.ts";
import { themeFiles } from "../overrides.ts";
import { BuildError, type Report } from "../report.ts";
import { type Module, registerIsland } from "./islands.ts";

/** The code that makes pages. */
export interface Theme {
  layouts: Map<string, ComponentType<LayoutProps>>;
  islands: Map<string, Module>;
  /** What MDX may use without an import: each island, and its capitalised named exports. */
  components: Module;
  /** By file. The author's come first. */
  generators: Map<string, Module>;
}

/** The `.tsx` files directly in a folder of the site or of the package, by their names. */
export function componentFiles(folder: string): Map<string, string> {
  const files = [...themeFiles(folder)].filter(([path]) =>
    /^[^_/][^/]*(?<!\.test)\.tsx$/.test(path)
  );
  return new Map(files.map(([path, file]) => [path.slice(0, -".tsx".length), file]));
}

/** Imports the islands, the layouts and the page generators. */
export async function loadTheme(authorsGenerators: string[], report: Report): Promise<Theme> {
  async function importAll(files: Iterable<[string, string]>): Promise<Map<string, Module>> {
    const modules = new Map<string, Module>();
    for (const [name, file] of files) {
      try {
        const module = await importFile(file);
        if (typeof module.default !== "function") {
          throw new BuildError("Its default export must be a function");
        }
        modules.set(name, module);
      } catch (error) {
        report.caught(error, { file });
      }
    }
    return modules;
  }

  const islands = await importAll(componentFiles("islands"));
  const components: Module = {};
  for (const [name, module] of islands) {
    registerIsland(name, module);
    for (const key in module) if (/^[A-Z]/.test(key)) components[key] ??= module[key];
    if (/^[A-Z]\w*$/.test(name)) components[name] = module.default;
  }
  const layouts = await importAll(componentFiles("_includes/layouts"));
  const pages = [...componentFiles("_includes/pages").values()].filter((file) =>
    file.endsWith(".page.tsx")
  );
  const generators = await importAll([...authorsGenerators, ...pages].map((file) => [file, file]));
  return {
    layouts: new Map(
      [...layouts].map(([name, module]) => [name, module.default as ComponentType<LayoutProps>]),
    ),
    islands,
    components,
    generators,
  };
}
