import { escapeHtml } from "../../common/escape-html.ts";
import { block, escapeMarkdown } from "./markdown.ts";
import { plainText } from "./text.ts";
import {
  type Element,
  isBlock,
  isElement,
  isObject,
  isText,
  type Node,
  parseHtml,
} from "./tree.ts";

/** The Markdown for an element, given that of its children. */
export type Rule = (content: string, node: Element) => string;

/** Rules by element name. An element without one gives its content. */
export type Rules = Map<string, Rule>;

/** Rules from an object whose keys list element names. A later rule replaces an earlier. */
export function rulesOf(...tables: Record<string, Rule>[]): Rules {
  return new Map(
    tables.flatMap(Object.entries).flatMap(([names, rule]) =>
      names.split(" ").map((name): [string, Rule] => [name, rule])
    ),
  );
}

/** Their rules run even when they are empty. */
const KEPT_EMPTY = /^(a|table|thead|tbody|tr|t[dh])$/;

/** Joins pieces, with at most one blank line between two. */
function join(pieces: string[], inCode: boolean): string {
  let [joined, newLines] = ["", 0];
  for (const piece of pieces) {
    let [start, end] = [0, piece.length];
    while (piece[start] === "\n") start++;
    while (end > start && piece[end - 1] === "\n") end--;
    newLines = Math.max(newLines, start);
    if (start === end) continue;
    // "Look!" before a link would make it an image.
    if (!inCode && newLines === 0 && piece[0] === "[" && joined.endsWith("!")) {
      joined = `${joined.slice(0, -1)}\\!`;
    }
    joined += "\n\n".slice(0, newLines) + piece.slice(start, end);
    newLines = piece.length - end;
  }
  return joined + "\n\n".slice(0, newLines);
}

function render(nodes: Node[], rules: Rules, inCode: boolean): string {
  return join(
    nodes.map((node) => {
      if (isText(node)) return inCode ? node.data : escapeMarkdown(node.data);
      if (!isElement(node)) return "";
      const content = render(node.children, rules, inCode || node.name === "code");
      const trimmed = content.trim();
      const rule = trimmed || isObject(node) || KEPT_EMPTY.test(node.name)
        ? rules.get(node.name)
        : undefined;
      if (isBlock(node)) return rule ? rule(content, node) : block(trimmed && content);
      if (!rule) return content;
      // Markdown's delimiters must touch their text, so spaces go outside them.
      const start = content.length - content.trimStart().length;
      return content.slice(0, start) + rule(trimmed, node) + content.slice(start + trimmed.length);
    }),
    inCode,
  );
}

/** Turns HTML into Markdown. Markup nested too deeply to walk keeps only its text. */
export function convert(html: string, rules: Rules): string {
  try {
    return render(parseHtml(html), rules, false).replace(/^\s*\n/, "").trimEnd();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return convert(escapeHtml(plainText(html.replace(/<[^<>]*>/g, " "))), rules);
  }
}
