import type { MdastNode, MdastPluginEntry } from "satteri";
import type { BundledLanguage, BundledTheme, HighlighterCore, RegexEngine } from "shiki";
import { inlineScript } from "../bundle.ts";
import { escapeHtml } from "../../common/escape-html.ts";
import type { Plugin } from "../plugin.ts";

/** Options of `highlight`: two of Shiki's themes. */
export interface HighlightOptions {
  light?: BundledTheme;
  dark?: BundledTheme;
}

/** Longer lines, such as minified code, stay plain. */
const MAX_LINE_LENGTH = 1000;

/** Colours code blocks for light and dark, and gives each a copy button. */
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
    if (!Object.hasOwn(shiki.bundledLanguages, language)) return undefined;
    return await shiki.createHighlighterCore({
      engine: engine ??= shiki.createJavaScriptRegexEngine({ forgiving: true }),
      langs: [shiki.bundledLanguages[language as BundledLanguage]],
      themes: [shiki.bundledThemes[light], shiki.bundledThemes[dark]],
    });
  }

  async function colour(code: string, lang: string): Promise<string> {
    const highlighter = lang && await highlighters.getOrInsertComputed(lang, loadHighlighter);
    if (!highlighter) return escapeHtml(code);
    // A time limit would make the result depend on how busy the machine is.
    const limits = { tokenizeTimeLimit: 0, tokenizeMaxLineLength: MAX_LINE_LENGTH };
    const lines = highlighter.codeToTokensWithThemes(code, {
      lang,
      themes: { light, dark },
      ...limits,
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

  return {
    name: "highlight",
    mdast: (file): MdastPluginEntry => ({
      name: "highlight",
      async code({ lang, value }): Promise<MdastNode | undefined> {
        const language = languageOf(lang ?? "");
        if (language === "math") return undefined;
        const code = await file.memo(`code ${language} ${value}`, () => colour(value, language));
        const { copy, copied } = file.strings;
        const attribute = language && ` class="language-${language}"`;
        return file.rawMdast(
          `<div class="code-block"><pre class="shiki" tabindex="0"><code${attribute}>${code}</code></pre>` +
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

/** The language alone, from `js`, `JS`, `js{1,2}`, `js:app.js` or Zola's `rust,linenos`. */
function languageOf(info: string): string {
  const name = /^\{?\.?([\w+#-]+)/.exec(info)?.[1].toLowerCase() ?? "";
  return name === "golang" ? "go" : name;
}
