import { markdownToMdast, type MdastNode, mdxToMdast } from "satteri";
import type { MarkdownFile } from "../plugin.ts";

// For plugins that must change Markdown before it is parsed. A trial parse tells them what is prose,
// so that they keep out of code, formulas and JSX.

/** Text to put in at a position. */
export type Insertion = [offset: number, text: string];

const PROSE = ["text", "emphasis", "strong", "delete"];

/** A trial parse, with positions. */
export function parseSource(markdown: string, { mdx, features }: MarkdownFile): MdastNode {
  try {
    if (mdx) return mdxToMdast(markdown, { features });
  } catch {
    // The real parse reports the error, unless a plugin has mended it by then.
  }
  return markdownToMdast(markdown, { features });
}

/** Where a node starts and ends in the source. */
export function rangeOf({ position }: MdastNode): [start: number, end: number] {
  return [position?.start.offset ?? 0, position?.end.offset ?? 0];
}

/** Makes insertions, given in the order of their positions. */
export function insertAll(markdown: string, insertions: Insertion[]): string {
  const pieces = insertions.map(([offset, text], index) =>
    markdown.slice(insertions[index - 1]?.[0] ?? 0, offset) + text
  );
  return pieces.join("") + markdown.slice(insertions.at(-1)?.[0] ?? 0);
}

/** Gives a test for whether a position of the source is prose, or the marks around prose. */
export function findProse(markdown: string, file: MarkdownFile): (offset: number) => boolean {
  const isProse = new Uint8Array(markdown.length);
  function mark(node: MdastNode): void {
    isProse.fill(Number(PROSE.includes(node.type)), ...rangeOf(node));
    if ("children" in node) node.children.forEach(mark);
  }
  mark(parseSource(markdown, file));
  return (offset) => isProse[offset] === 1;
}
