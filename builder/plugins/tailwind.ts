import { basename, dirname, join } from "node:path";
import { placeOfText } from "../content/sources.ts";
import { digest, listFiles, PACKAGE_ROOT } from "../files.ts";
import { stat } from "../../common/stat.ts";
import { isMdx } from "../markdown/body.ts";
import type { Build, Plugin } from "../plugin.ts";
import { BuildError } from "../report.ts";

/** Options of `tailwind`. */
export interface TailwindOptions {
  /** The stylesheet, from the project's folder. */
  entry?: string;
}

/** Compiles the theme's stylesheet with Tailwind, and links it from every page. */
export function tailwind({ entry = "_includes/styles/main.css" }: TailwindOptions = {}): Plugin {
  return {
    name: "tailwind",
    async prepare(build): Promise<void> {
      const mdx = build.documents.map(({ source }) => source).filter(({ file }) => isMdx(file));
      const key = `css ${build.fingerprint} ${digest(mdx.map((source) => source.digest).join())}`;
      const css = await build.cache.memo(
        key,
        () => compileStyles(join(PACKAGE_ROOT, entry), mdx.map(({ file }) => file), build),
      );
      build.manifest.stylesheet = build.output.asset(basename(entry), css);
    },
    page(page, { manifest }): void {
      if (manifest.stylesheet) page.addStylesheet(manifest.stylesheet);
    },
  };
}

async function compileStyles(
  entry: string,
  mdxFiles: string[],
  { contentDir }: Build,
): Promise<string> {
  if (!stat(entry)) throw new BuildError("No such stylesheet", { file: entry });
  const [{ compile, optimize }, { Scanner }] = await Promise.all([
    import("@tailwindcss/node"),
    import("@tailwindcss/oxide"),
  ]);
  const components = ["_includes", "islands", "common/ui"].map((folder) =>
    join(PACKAGE_ROOT, folder)
  )
    .concat(contentDir)
    .flatMap((folder) =>
      listFiles(folder).filter((path) => /\.[jt]sx$/.test(path)).map((path) => join(folder, path))
    );
  try {
    const options = { base: dirname(entry), from: entry, onDependency: (): void => {} };
    const compiler = await compile(Deno.readTextFileSync(entry), options);
    const scanner = new Scanner({ sources: compiler.sources });
    const files = [...components, ...mdxFiles].map((file) => ({
      content: Deno.readTextFileSync(file),
      extension: file.split(".").at(-1)!,
    }));
    const candidates = [...scanner.scan(), ...scanner.scanFiles(files)];
    return optimize(compiler.build(candidates), { minify: true }).code;
  } catch (error) {
    throw placeCssError(error as Error, entry);
  }
}

/** A syntax error starts with its place. Others only quote what is wrong, which is then looked for. */
function placeCssError({ message }: Error, entry: string): BuildError {
  const [, file, line, rest] = /^(.+\.css):(\d+):\d+: (.*)/s.exec(message) ?? [];
  if (file) return new BuildError(rest, { file, line: Number(line) });
  const quoted = /[`'](.+?)[`']/.exec(message)?.[1];
  const places = listFiles(dirname(entry)).filter((path) => path.endsWith(".css"))
    .map((path) => placeOfText(join(dirname(entry), path), quoted ?? message));
  return new BuildError(message, places.find(({ line }) => line) ?? { file: entry });
}
