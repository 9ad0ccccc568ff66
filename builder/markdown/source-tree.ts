import { markdownToMdast, type MdastNode, mdxToMdast } from "satteri";
import type { MarkdownFile } from "./file.ts";

// For plugins that must change Markdown before it is parsed. A trial parse tells them what is prose,
// so that they keep out of code, formulas and JSX.

/** Text to put in at a position. */
export type Insertion = [offset: number, text: string];

/** How a text is to be parsed. */
type Syntax = Pick<MarkdownFile, "mdx" | "features">;

const PROSE = ["text", "emphasis", "strong", "delete"];

/** Code written as HTML inside a paragraph. The parser takes what is between the tags for text. */
const CODE_ELEMENT =
  /(?<![`\\])<(code|kbd|pre|samp|tt)\b[^<>]*>(?:(?!\n\n|<\1\b)[^]){0,2000}?<\/\1>/gi;

/** A trial parse, with positions. */
export function parseSource(markdown: string, { mdx, features }: Syntax): MdastNode {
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
export function findProse(markdown: string, file: Syntax): (offset: number) => boolean {
  const isProse = new Uint8Array(markdown.length);
  function mark(node: MdastNode): void {
    isProse.fill(Number(PROSE.includes(node.type)), ...rangeOf(node));
    if ("children" in node) node.children.forEach(mark);
  }
  mark(parseSource(markdown, file));
  return (offset) => isProse[offset] === 1;
}

/** Gives a test for whether a position is in code. `fenced` leaves out what is only indented. */
export function findCode(
  markdown: string,
  file: Syntax,
  only?: "fenced",
): (offset: number) => boolean {
  const ranges: [number, number][] = [];
  function collect(node: MdastNode): void {
    if ("children" in node) return node.children.forEach(collect);
    if (node.type !== "code" && node.type !== "inlineCode") return;
    const range = rangeOf(node);
    if (!only || /^\s*(`|~~~)/.test(markdown.slice(...range))) ranges.push(range);
  }
  collect(parseSource(markdown, file));
  return (offset) => ranges.some(([start, end]) => offset >= start && offset < end);
}

/** Replaces the matches of `pattern` that start in prose, and for which `change` gives a text. */
export function replaceInProse(
  markdown: string,
  pattern: RegExp,
  file: Syntax,
  change: (match: RegExpExecArray, isProse: (offset: number) => boolean) => string | undefined,
): string {
  // The trial parse waits for a match that is worth it.
  let test: ((offset: number) => boolean) | undefined;
  let codeTags: RegExpExecArray[] | undefined;
  const isProse = (offset: number): boolean =>
    (test ??= findProse(markdown, file))(offset) &&
    !(codeTags ??= [...markdown.matchAll(CODE_ELEMENT)])
      .some(({ 0: element, index }) => offset > index && offset < index + element.length);
  let [result, position] = ["", 0];
  for (const match of markdown.matchAll(pattern)) {
    const changed = change(match, isProse);
    if (changed === undefined || !isProse(match.index)) continue;
    result += markdown.slice(position, match.index) + changed;
    position = match.index + match[0].length;
  }
  return result + markdown.slice(position);
}

const FENCED_CODE = /^(```+)[^`\n]*\n[^]*?^ *\1/gm;

/** A quick test that spares a post the trial parse when only its code blocks have `pattern`. */
export function hasOutsideFences(markdown: string, pattern: RegExp): boolean {
  return markdown.search(pattern) >= 0 && markdown.replace(FENCED_CODE, "").search(pattern) >= 0;
}
