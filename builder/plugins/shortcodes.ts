import { FOREIGN_TAG, foreignTagWarning } from "../markdown/foreign-tags.ts";
import { findCode, findProse, insertAll, type Insertion } from "../markdown/source-tree.ts";
import type { MarkdownFile, Plugin } from "../plugin.ts";
import { lineAt } from "../report.ts";

const CODE_TAGS =
  /^([ \t>]*)(?:\{%-?|\{\{[<%]) *(highlight|codeblock)\b[^]*?(?:\{%-? *end\2 *-?%\}|\{\{[<%] *\/ *\2 *[>%]\}\})/gm;

/** Warns of another generator's shortcodes and Liquid tags, and keeps them as they were typed. */
export function shortcodes(): Plugin {
  return {
    name: "shortcodes",
    source(written, file): string {
      // In MDX braces are JavaScript.
      if (file.mdx || written.search(FOREIGN_TAG) < 0) return written;
      const markdown = keepAsCode(written, file);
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

/** What `{% highlight %}` holds is code. Left as Markdown, the HTML in it would come alive. */
function keepAsCode(markdown: string, file: MarkdownFile): string {
  let isCode: ((offset: number) => boolean) | undefined;
  return markdown.replace(CODE_TAGS, (written, prefix: string, _, offset: number) => {
    const start = offset + prefix.length;
    if ((isCode ??= findCode(markdown, file))(start)) return written;
    const block = written.slice(prefix.length);
    const tags = [...block.matchAll(FOREIGN_TAG)];
    for (const tag of tags.length ? [tags[0], tags.at(-1)!] : []) {
      const { message, detail, line = 1 } = foreignTagWarning(tag);
      file.warn(message, detail, lineAt(markdown, start) + line - 1);
    }
    // A `>` may be that of a quote around the block.
    const escaped = block.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
    return `${prefix}<pre tabindex="0"><code>${escaped}</code></pre>`;
  });
}
