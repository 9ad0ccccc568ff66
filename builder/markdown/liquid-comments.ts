import { findCode } from "./source-tree.ts";

const MAY_HAVE_COMMENT = /\{%-?\s*(comment\b|#)/;
const TAG = /\{%-?\s*(?:((?:end)?(?:comment|raw))\b[^%]*|#[^]*?)%\}/g;

/**
 * Takes out `{% comment %}` blocks and `{% # remarks %}`. In a `{% raw %}` block they are examples
 * and stay, as they do in code, unless the text `isPlain` and so has no Markdown code.
 */
export function dropLiquidComments(written: string, isPlain = false): string {
  if (!MAY_HAVE_COMMENT.test(written)) return written;
  let text = written;
  // One at a time, since half a code fence in a comment changes what the rest of the text is.
  for (let range; (range = firstComment(text, isPlain));) {
    const [before, comment, after] = [
      text.slice(0, range[0]),
      text.slice(...range),
      text.slice(range[1]),
    ];
    const [hasOwnLines, indent] = [/^[ \t]*(\n|$)/.test(after), /(?<=^|\n)[ \t]*$/.exec(before)];
    if (!indent) text = before + after;
    else if (!hasOwnLines) text = before + after.trimStart();
    // Between blocks its lines stay as blank ones, so that warnings keep their line numbers.
    else if (/(^|\n\n)[ \t]*$/.test(before)) text = before + comment.replace(/.+/g, "") + after;
    else text = before.slice(0, indent.index) + after.replace(/^[ \t]*\n/, "");
  }
  return text;
}

function firstComment(text: string, isPlain: boolean): [start: number, end: number] | undefined {
  const isCode = isPlain ? undefined : findCode(text, { mdx: false, features: {} }, "fenced");
  const tags = [...text.matchAll(TAG)];
  let isRaw = false;
  for (const [place, { 0: tag, 1: name, index }] of tags.entries()) {
    if (name === "endraw") isRaw = false;
    if (isRaw || isCode?.(index)) continue;
    if (name === "raw") isRaw = tags.slice(place).some((one) => one[1] === "endraw");
    if (!name) return [index, index + tag.length];
    if (name !== "comment") continue;
    const rest = tags.slice(place);
    let depth = 0;
    const closing = rest.find(([, one]) =>
      (depth += Number(one === "comment") - Number(one === "endcomment")) === 0
    ) ?? rest.find(([, one]) =>
      one === "endcomment"
    );
    if (closing) return [index, closing.index + closing[0].length];
  }
}
