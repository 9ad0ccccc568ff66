import type { MdastNode, MdastPluginEntry } from "satteri";
import type { BundledLanguage, BundledTheme, HighlighterCore, RegexEngine } from "shiki";
import { inlineScript } from "../bundle.ts";
import { escapeHtml } from "../../common/escape-html.ts";
import { type FenceInfo, readFenceInfo } from "../markdown/fence-info.ts";
import type { Plugin } from "../plugin.ts";

/** Options of `highlight`: two of Shiki's themes. */
export interface HighlightOptions {
  light?: BundledTheme;
  dark?: BundledTheme;
}

/**
 * Longer lines, such as minified code, stay plain. A time limit would make the result depend on how
 * busy the machine is.
 */
const LIMITS = { tokenizeMaxLineLength: 1000, tokenizeTimeLimit: 0 };
const PLAIN = "text";

/** Colours code blocks for light and dark, with their titles, marked lines and a copy button. */
export function highlight(
  { light = "github-light-default", dark = "github-dark-default" }: HighlightOptions = {},
): Plugin {
  // One highlighter for each language. In a shared one, a grammar colours embedded code only if
  // some other post has loaded that language, so the result would depend on the order of work.
  const highlighters = new Map<string, Promise<HighlighterCore | undefined>>();
  let engine: RegexEngine | undefined;
  let copyScript = "";

  async function loadHighlighter(language: string): Promise<HighlighterCore | undefined> {
    const shiki = await import("shiki");
    const isKnown = Object.hasOwn(shiki.bundledLanguages, language);
    if (!isKnown && language !== PLAIN) return undefined;
    return await shiki.createHighlighterCore({
      engine: engine ??= shiki.createJavaScriptRegexEngine({ forgiving: true }),
      langs: isKnown ? [shiki.bundledLanguages[language as BundledLanguage]] : [],
      // Or it prints advice to share one.
      warnings: false,
      themes: [shiki.bundledThemes[light], shiki.bundledThemes[dark]],
    });
  }

  async function colour(code: string, lang: string): Promise<string> {
    const highlighter = lang && lang !== PLAIN &&
      await highlighters.getOrInsertComputed(lang, loadHighlighter);
    if (!highlighter) return escapeHtml(code);
    const lines = highlighter.codeToTokensWithThemes(code, {
      lang,
      themes: { light, dark },
      ...LIMITS,
    });
    const plain = colours(highlighter.getTheme(light).fg, highlighter.getTheme(dark).fg);
    return lines.map((tokens) =>
      tokens.map(({ content, variants }) => {
        const [text, style] = [
          escapeHtml(content),
          colours(variants.light.color, variants.dark.color),
        ];
        return style === plain || !content.trim() ? text : `<span style="${style}">${text}</span>`;
      }).join("")
    ).join("\n");
  }

  /** Slower than `colour`, since each line becomes an element. */
  async function colourLines(code: string, info: FenceInfo): Promise<string> {
    const { lineTransformers } = await import("../markdown/code-lines.ts");
    const own = await highlighters.getOrInsertComputed(info.language, loadHighlighter);
    const highlighter = own ?? await highlighters.getOrInsertComputed(PLAIN, loadHighlighter);
    const html = highlighter!.codeToHtml(code, {
      lang: own ? info.language : PLAIN,
      themes: { light, dark },
      defaultColor: false,
      transformers: lineTransformers(info),
      ...LIMITS,
    });
    return html.slice(html.indexOf("<code>") + "<code>".length, html.lastIndexOf("</code>"));
  }

  return {
    name: "highlight",
    mdast: (file): MdastPluginEntry => ({
      name: "highlight",
      async code({ lang, meta, value }): Promise<MdastNode | undefined> {
        const written = [lang, meta].filter(Boolean).join(" ");
        const info = readFenceInfo(written);
        const { language, title, marked, firstNumber } = info;
        if (language === "math") return undefined;
        const hasLines = marked.length > 0 || firstNumber !== undefined ||
          value.includes("[!code ");
        const code = await file.memo(
          `code ${written}\n${value}`,
          () => hasLines ? colourLines(value, info) : colour(value, language),
        );
        const { copy, copied } = file.strings;
        const attribute = language && ` class="language-${language}"`;
        const caption = title ? `<div class="code-title">${escapeHtml(title)}</div>` : "";
        return file.rawMdast(
          `<div class="code-block">${caption}<pre class="shiki${
            hasLines ? " lines" : ""
          }" tabindex="0"><code${attribute}>${code}</code></pre>` +
            `<button class="copy" type="button" aria-live="polite" data-copied="${copied}">${copy}</button></div>`,
        );
      },
    }),
    async prepare(build): Promise<void> {
      copyScript = await inlineScript("copy.ts", build);
    },
    page(page): void {
      if (page.html.includes('<button class="copy"')) page.addScript(copyScript);
    },
  };
}

function colours(light?: string, dark?: string): string {
  return `--shiki-light:${light};--shiki-dark:${dark}`.toLowerCase();
}
