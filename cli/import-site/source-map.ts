import { markdownToMdast, type MdastNode } from "satteri";
import { rangeOf } from "../../builder/markdown/source-tree.ts";

/** Every node of some kinds in a text, in order. */
export function findNodes(markdown: string, ...types: string[]): MdastNode[] {
  const below = (node: MdastNode): MdastNode[] => {
    if (types.includes(node.type)) return [node];
    return "children" in node ? node.children.flatMap(below) : [];
  };
  const features = { gfm: true, math: true, frontmatter: false };
  return below(markdownToMdast(markdown, { features }));
}

/** Gives a test for whether a position lies in code or a formula. */
export function findCode(markdown: string): (offset: number) => boolean {
  let ranges: [number, number][] | undefined;
  return (offset) => {
    ranges ??= findNodes(markdown, "code", "inlineCode", "math", "inlineMath").map(rangeOf);
    return ranges.some(([start, end]) => start <= offset && offset < end);
  };
}

/** Replaces each match that starts outside code. One for which `change` gives nothing stays. */
export function replaceInProse(
  markdown: string,
  pattern: RegExp,
  change: (match: RegExpExecArray) => string | undefined,
): string {
  const isCode = findCode(markdown);
  const search = new RegExp(pattern);
  let [result, done] = ["", 0];
  for (let match; (match = search.exec(markdown));) {
    if (isCode(match.index)) {
      // A match that starts in code must not swallow one that starts after it.
      search.lastIndex = match.index + 1;
      continue;
    }
    result += markdown.slice(done, match.index) + (change(match) ?? match[0]);
    done = search.lastIndex;
  }
  return result + markdown.slice(done);
}

/** Drops HTML comments, for a generator that never sent them to readers. */
export function dropHtmlComments(markdown: string): string {
  return replaceInProse(markdown, /<!--(?!\s*more\s*-->)[^]*?-->/g, () => "");
}
