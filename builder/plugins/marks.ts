import { hasOutsideFences, replaceInProse } from "../markdown/source-tree.ts";
import type { Plugin } from "../plugin.ts";

/** Not `a == b`, `a==b`, `===`, `==>` or the padding of base64. It may wrap, and hold code. */
const MARK =
  /(?<![a-z\d=\\<])==(?![\s=>])((?:`[^`\n]*`|[^=\n`]|=(?!=)|\n(?![ \t>]*(?:\n|[-*+#|]|\d+\.))){1,1000}?)(?<![\s=\\])==(?![a-z\d=>])/gi;

/** What lies between two operators in a sentence, as in `"==" or "=="` and `==和equals不同，==`. */
const BETWEEN_OPERATORS =
  /^[,;)，。；：、）”」]|[,(，；、（“「]$|^(["'])\s[^]*\s\1$|^(运算符|操作符|号|[和与或跟] *(equals|is\b|[!=]=))/;

/** Highlights `==marked text==`. */
export function marks(): Plugin {
  return {
    name: "marks",
    source(markdown, file): string {
      if (!markdown.includes("==") || !hasOutsideFences(markdown, MARK)) return markdown;
      return replaceInProse(markdown, MARK, file, ({ 0: written, 1: text, index }, isProse) => {
        // In pasted HTML two operators may each lie in an element of their own.
        const isWhole = !/^[^<]*<\//.test(text) && isProse(index + written.length - 1);
        return isWhole && !BETWEEN_OPERATORS.test(text) ? `<mark>${text}</mark>` : undefined;
      });
    },
  };
}
