import type { MarkdownFile } from "./file.ts";
import { findCode } from "./source-tree.ts";

const TABLE = /^.*\|.*\n([ \t>]*\|? *:?-+:? *(?:\| *:?-+:? *)*\|? *)$(?:\n.*\|.*)*/gm;
const FORMULA = /\$\$[^$]+\$\$|\$(?!\s)[^$]+(?<!\s)\$(?!\d)|\$ [^$]*[\\^_][^$]* \$|\\\(.+?\\\)/g;
const BAR = /(?<!\\)\|/g;

/** Escapes the `|` of `$P(A|B)$` in rows that would otherwise have more cells than their table. */
export function escapeBarsInMath(markdown: string, file: MarkdownFile): string {
  if (!/-:? *\||\| *:?-/.test(markdown)) return markdown;
  let isCode: ((offset: number) => boolean) | undefined;
  return markdown.replace(TABLE, (table, rule: string, offset: number) => {
    const escaped = table.split("\n").map((row) =>
      cellsIn(row) > cellsIn(rule)
        ? row.replace(FORMULA, (formula) => formula.replace(BAR, "\\|"))
        : row
    ).join("\n");
    if (escaped === table) return table;
    return (isCode ??= findCode(markdown, file))(offset + table.indexOf("\n")) ? table : escaped;
  });
}

function cellsIn(row: string): number {
  return row.replace(/^[ \t>]*\||(?<!\\)\|\s*$/g, "").split(BAR).length;
}
