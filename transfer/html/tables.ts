import { block } from "./markdown.ts";
import { descendants, type Element, isElement } from "./tree.ts";

const BLOCKS = /^(p|div|pre|ul|ol|dl|table|blockquote|hr|h\d)$/;
const BORDERS: Record<string, string> = { left: ":---", right: "---:", center: ":---:" };

const cellsOf = (row: Element): Element[] => row.children.filter(isElement);

/** Markdown's tables have one row of headings and one line in each cell. */
export function fitsMarkdown(table: Element): boolean {
  const [head, ...rows] = descendants(table, /^tr$/).map(cellsOf);
  return rows.length > 0 && head.length > 1 && head.every(({ name }) => name === "th") &&
    rows.every((row) => row.length === head.length) &&
    descendants(table, /^thead$/).flatMap(cellsOf).length <= 1 &&
    descendants(table, /./).every(({ name, attribs }) =>
      !BLOCKS.test(name) && !attribs.colspan && !attribs.rowspan
    );
}

function borderOf({ attribs: { align, style = "" } }: Element): string {
  return BORDERS[(align ?? /text-align:\s*(\w+)/.exec(style)?.[1] ?? "").toLowerCase()] ?? "---";
}

/** A cell, with the bar that ends it. */
export function tableCell(content: string): string {
  return ` ${content.trim().replace(/ *\n/g, "<br>").replaceAll("|", "\\|").padEnd(3)} |`;
}

/** A table that `fitsMarkdown`, from its caption's Markdown and then a line for each row. */
export function markdownTable(content: string, table: Element): string {
  const [head] = descendants(table, /^tr$/);
  const border = cellsOf(head).map((cell) => tableCell(borderOf(cell))).join("");
  return block(content.trim().replace(/^\|.*/m, (headings) => `${headings}\n|${border}`));
}
