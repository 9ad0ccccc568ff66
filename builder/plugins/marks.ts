import { hasOutsideFences, replaceInProse } from "../markdown/source-tree.ts";
import type { Plugin } from "../plugin.ts";

/** Not `a == b`, `a==b`, `===`, `==>` or the padding of base64. It may wrap, and hold code. */
const MARK =
  /(?<![a-z\d=\\<])==(?![\s=>])((?:`[^`\n]*`|[^=\n`]|=(?!=)|\n(?![ \t>]*(?:\n|[-*+#|]|\d+\.))){1,1000}?)(?<![\s=\\])==(?![a-z\d=>])/gi;

/** Highlights `==marked text==`. */
export function marks(): Plugin {
  return {
    name: "marks",
    source(markdown, file): string {
      if (!markdown.includes("==") || !hasOutsideFences(markdown, MARK)) return markdown;
      return replaceInProse(markdown, MARK, file, ({ 0: written, 1: text, index }, isProse) => {
        // In pasted HTML two operators may each lie in an element of their own.
        const isWhole = !/^[^<]*<\//.test(text) && isProse(index + written.length - 1);
        return isWhole ? `<mark>${text}</mark>` : undefined;
      });
    },
  };
}
