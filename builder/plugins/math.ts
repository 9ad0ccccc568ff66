import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import type { HastNode, HastPluginEntry } from "satteri";
import { digest } from "../files.ts";
import { settleDollars } from "../markdown/dollars.ts";
import { assetUrl } from "../output.ts";
import type { Plugin } from "../plugin.ts";
import { renderMath } from "../render/katex.ts";

/** A formula in a page, or in the props of an island. */
const HAS_MATH = /class=\\?"katex/;

const FENCED_CODE = /^(```+)[^`\n]*\n[^]*?^ *\1/gm;

/** Spares a post whose only dollar signs are in its code the cost of a trial parse. */
function hasDollar(markdown: string): boolean {
  return markdown.includes("$") && markdown.replace(FENCED_CODE, "").includes("$");
}

/** Typesets `$…$` and `$$…$$` with KaTeX, whose stylesheet goes only to the pages that have math. */
export function math(): Plugin {
  let assets: KatexAssets | undefined;
  return {
    name: "math",
    source(markdown, file): string {
      if (!hasDollar(markdown)) return markdown;
      file.features.math = true;
      return settleDollars(markdown, file);
    },
    hast: (file): HastPluginEntry =>
      (file.features.math || /[`~] ?math/.test(file.markdown)) && {
        name: "math",
        options: { position: true },
        element: {
          filter: ["code"],
          visit(node, context): void {
            const classes = [node.properties.className].flat();
            if (!classes.includes("language-math")) return;
            const target: HastNode = classes.includes("math-inline") ? node : context.parent(node);
            const { line, offset } = target.position?.start ?? {};
            const display = target !== node || file.markdown.startsWith("$$", offset);
            const html = renderMath(
              context.textContent(node),
              display,
              ({ message, detail }) => file.warn(message, detail, line),
            );
            context.replaceNode(target, file.rawHast(html));
          },
        },
      },
    page(page): void {
      if (HAS_MATH.test(page.html)) page.addStylesheet((assets ??= readKatexAssets()).stylesheet);
    },
    finish({ pages, output }): void {
      if (!pages.some(({ stylesheets }) => stylesheets.some((url) => url.includes("/katex-")))) {
        return;
      }
      for (const [url, content] of (assets ??= readKatexAssets()).files) output.write(url, content);
    },
  };
}

interface KatexAssets {
  stylesheet: string;
  files: Map<string, string | Uint8Array>;
}

/** KaTeX's stylesheet and its fonts, in WOFF2 alone. */
function readKatexAssets(): KatexAssets {
  const path = createRequire(import.meta.url).resolve("katex/dist/katex.min.css");
  const files: KatexAssets["files"] = new Map();
  const css = Deno.readTextFileSync(path).replace(/src:url\(([^)]+\.woff2)\)[^;}]*/g, (_, font) => {
    const bytes = Deno.readFileSync(join(dirname(path), font));
    const url = assetUrl(basename(font), digest(bytes));
    files.set(url, bytes);
    return `src:url(${basename(url)}) format("woff2")`;
  });
  const stylesheet = assetUrl("katex.css", digest(css));
  return { stylesheet, files: files.set(stylesheet, css) };
}
