import { markdownToHtml } from "satteri";
import { prepareCompilation } from "../../../builder/markdown/compile.ts";
import { standardPlugins } from "../../../builder/plugins/standard.ts";

const plugins = standardPlugins();

/** Compiles one body with the standard plugins. */
export async function render(text: string, { lang = "en", title = "", breaks = false } = {}) {
  const memo = (_: string, compute: () => Promise<string>) => compute();
  const { markdown, options, findings } = prepareCompilation(text, {
    mdx: false,
    memo,
    title,
    breaks,
  }, {
    lang,
    plugins,
  });
  const { html } = await markdownToHtml(markdown, options);
  return { ...findings, html: html.trim() };
}

/** The TeX of each formula that a body gets. */
export async function formulasIn(text: string) {
  const { html } = await render(text);
  return [...html.matchAll(/x-tex">([^]*?)<\/annotation/g)].map(([, latex]) => latex.trim());
}
