import type { Rule } from "./convert.ts";
import { block } from "./markdown.ts";
import { descendants, type Element, isElement, isWithin, type Node, textIn } from "./tree.ts";

/** The ways in which highlighting plugins name a language. */
const LANGUAGE = /(?:\blang(?:uage)?[-:]|\bbrush:\s*)([\w+#-]+)/;

const EMPHASIS = /^(em|i|strong|b|del|s|strike)$/;

const nameOf = (node: unknown): string => isElement(node as Node) ? (node as Element).name : "";

/** Whether delimiters around `content` would be shown as they are, as in `**Note:**text`. */
function defeatsDelimiters(content: string, node: Element): boolean {
  const [before, text] = [textIn(node.prev), textIn(node)];
  const touchesWord = (edge: string, neighbour = ""): boolean =>
    /[\p{P}\p{S}]/u.test(edge) && /[\p{L}\p{N}]/u.test(neighbour);
  return (!/^\s/.test(text) && touchesWord(content[0], before.at(-1))) ||
    (!/\s$/.test(text) && touchesWord(content.at(-1)!, textIn(node.next)[0])) ||
    (EMPHASIS.test(nameOf(node.prev)) && /\S\S/.test(before.slice(-1) + text[0]));
}

/** `enclosing` names the elements in which this emphasis adds nothing. */
function emphasis(tag: string, delimiter: string, enclosing: RegExp, allowsHtml: boolean): Rule {
  return (content, node) => {
    if (isWithin(node, enclosing) || descendants(node, /^(pre|li|table|h[1-4])$/).length) {
      return content;
    }
    const fallback = allowsHtml ? [`<${tag}>`, `</${tag}>`] : ["", ""];
    const [open, close] = defeatsDelimiters(content, node) ? fallback : [delimiter, delimiter];
    // Emphasis cannot span paragraphs, so each line gets its own.
    return content.replace(/\S(.*\S)?/g, (line) => open + line + close);
  };
}

function fencedCode(_: string, pre: Element): string {
  const hints = [pre, descendants(pre, /^code$/)[0], pre.parent as Node].filter(isElement)
    .flatMap(({ attribs }) => [
      LANGUAGE.exec(attribs.class ?? "")?.[1],
      ...["lang", "data-lang", "data-enlighter-language"].map((name) => attribs[name]),
    ]);
  const language = hints.find((hint) => hint && /^[\w+#-]+$/.test(hint)) ?? "";
  const code = textIn(pre).replace(/\r\n?/g, "\n").replace(/^\n+/, "").trimEnd();
  let fence = "```";
  while (code.includes(fence)) fence += "`";
  return block(`${fence}${language.toLowerCase()}\n${code}\n${fence}`);
}

function inlineCode(content: string): string {
  const code = content.replace(/\s*\n/g, " ");
  const runs: string[] = code.match(/`+/g) ?? [];
  let ticks = "`";
  while (runs.includes(ticks)) ticks += "`";
  const padding = /^`|`$/.test(code) ? " " : "";
  return ticks + padding + code + padding + ticks;
}

function list(content: string, node: Element): string {
  const endsAnItem = nameOf(node.parent) === "li" &&
    node.parent!.children.findLast(isElement) === node;
  return endsAnItem ? `\n${content.trim()}` : block(content.trim());
}

function listItem(content: string, item: Element): string {
  const parent = item.parent as Element;
  const number = (): number =>
    (Number(parent.attribs.start) || 1) + parent.children.filter(isElement).indexOf(item);
  const marker = nameOf(parent) === "ol" ? `${number()}. ` : "- ";
  const text = content.trim().replace(/\n(?=.)/g, `\n${" ".repeat(marker.length)}`);
  return `\n${marker}${text}${content.endsWith("\n\n") ? "\n\n" : "\n"}`;
}

/** What posts and comments have in common. Without `allowsHtml` the result holds no tags. */
export function sharedRules(allowsHtml: boolean): Record<string, Rule> {
  return {
    "script style noscript template title": () => "",
    "h1 h2 h3 h4 h5 h6": (content, { name }) => block(`${"#".repeat(Number(name[1]))} ${content}`),
    "blockquote": (content) => block(content.trim().replace(/^/gm, "> ")),
    "ul ol": list,
    "li": listItem,
    "pre": fencedCode,
    "code": inlineCode,
    "tt": (content, node) => /[`\n]/.test(content) ? content : `\`${textIn(node).trim()}\``,
    "em i": emphasis("em", "*", /^(code|em)$/, allowsHtml),
    "strong b": emphasis("strong", "**", /^(code|b|strong)$/, allowsHtml),
    "del s strike": emphasis("del", "~~", /^(code|del)$/, allowsHtml),
    "br"(_, { prev, next, parent }): string {
      if (/^h\d$/.test(nameOf(parent))) return " ";
      const neighbour = (node: Node | null, step: "prev" | "next"): Node | null =>
        node && !isElement(node) && !textIn(node) ? neighbour(node[step], step) : node;
      if (
        [neighbour(prev, "prev"), neighbour(next, "next")].some((node) => nameOf(node) === "br")
      ) return "\n\n";
      // In a comment every new line is a break.
      return allowsHtml ? "  \n" : "\n";
    },
  };
}
