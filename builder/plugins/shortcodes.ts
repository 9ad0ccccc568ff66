import { findProse, insertAll, type Insertion } from "../markdown/source-tree.ts";
import type { Plugin } from "../plugin.ts";
import { lineAt } from "../report.ts";

/** Hugo's `{{< name >}}` and `{{% name %}}`, and the `{% tag %}` and `{{ value }}` of the others. */
const TAG = /\{\{[^{}]{1,500}\}\}|\{%[^{}]{1,500}%\}/g;

/** Warns of another generator's shortcodes and Liquid tags, and keeps them as they were typed. */
export function shortcodes(): Plugin {
  return {
    name: "shortcodes",
    source(markdown, file): string {
      // In MDX braces are JavaScript.
      const tags = file.mdx ? [] : [...markdown.matchAll(TAG)];
      if (!tags.length) return markdown;
      // Braces double up in formulas too, whether or not a plugin goes on to typeset them.
      const isProse = findProse(markdown, { ...file, features: { ...file.features, math: true } });
      const escapes: Insertion[] = [];
      for (const { 0: tag, index } of tags.filter(({ index }) => isProse(index))) {
        const message = "A shortcode or Liquid tag stays as text";
        file.warn(message, tag.replace(/\s+/g, " ").slice(0, 80), lineAt(markdown, index));
        // `{{<figure src="a.png">}}` would otherwise hold an HTML tag.
        for (const mark of tag.matchAll(/[<*]/g)) escapes.push([index + mark.index, "\\"]);
      }
      return insertAll(markdown, escapes);
    },
  };
}
