import { FOREIGN_TAG, foreignTagWarning } from "../markdown/foreign-tags.ts";
import { findCode, findProse, insertAll, type Insertion } from "../markdown/source-tree.ts";
import type { MarkdownFile, Plugin } from "../plugin.ts";

const CODE_TAGS =
  /^([ \t>]*)(?:\{%-?|\{\{[<%]) *(highlight|codeblock)\b(.*?)-?(?:%\}|[>%]\}\})([^]*?)(?:\{%-? *end\2 *-?%\}|\{\{[<%] *\/ *\2 *[>%]\}\})/gm;

/** Warns of another generator's shortcodes and Liquid tags, and keeps them as they were typed. */
export function shortcodes(): Plugin {
  return {
    name: "shortcodes",
    source(written, file): string {
      // In MDX braces are JavaScript.
      if (file.mdx || written.search(FOREIGN_TAG) < 0) return written;
      const markdown = fenceCodeTags(written, file);
      // Braces double up in formulas too, whether or not a plugin goes on to typeset them.
      const isProse = findProse(markdown, { ...file, features: { ...file.features, math: true } });
      const escapes: Insertion[] = [];
      for (const match of markdown.matchAll(FOREIGN_TAG)) {
        const { 0: tag, index } = match;
        if (
          !isProse(index) ||
          /([\^_]|\\[a-z]+)$/.test(markdown.slice(Math.max(0, index - 20), index))
        ) continue;
        const { message, detail, line } = foreignTagWarning(match);
        file.warn(message, detail, line);
        // `{{<figure src="a.png">}}` would otherwise hold an HTML tag.
        for (const mark of tag.matchAll(/[<*]/g)) escapes.push([index + mark.index, "\\"]);
      }
      return insertAll(markdown, escapes);
    },
  };
}

/** What `{% highlight %}` holds is code. Left as text, the HTML in it would come alive. */
function fenceCodeTags(markdown: string, file: MarkdownFile): string {
  let isCode: ((offset: number) => boolean) | undefined;
  return markdown.replace(
    CODE_TAGS,
    (written, prefix: string, tag, options: string, code: string, offset) => {
      if ((isCode ??= findCode(markdown, file))(offset + prefix.length)) return written;
      const language = (tag === "highlight" ? /[\w+#-]+/ : /(?<=lang:)\S+/).exec(options)?.[0] ??
        "";
      const fence = "`".repeat(
        Math.max(2, ...code.match(/`+/g)?.map((run) => run.length) ?? []) + 1,
      );
      const lines = code.replace(/^[ \t]*\n|\n[ \t>]*$/g, "").split("\n")
        .map((line) => line.startsWith(prefix) ? line : prefix + line);
      const isLineEnd = /^[ \t]*(\n|$)/.test(markdown.slice(offset + written.length));
      return [
        prefix + fence + language,
        ...lines,
        prefix + fence + (isLineEnd ? "" : `\n${prefix}`),
      ].join("\n");
    },
  );
}
