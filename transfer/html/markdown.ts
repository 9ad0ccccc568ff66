// @ts-types="@types/turndown"
import TurndownService from "turndown";
import { plainText } from "./text.ts";
import { escapeHtml } from "../../common/escape-html.ts";

const DELIMITERS: Record<string, string> = { em: "*", strong: "**", del: "~~" };
const EMPHASIS: Record<string, string> = {
  EM: "em",
  I: "em",
  STRONG: "strong",
  B: "strong",
  DEL: "del",
  S: "del",
  STRIKE: "del",
};

/** A bare URL, which a backslash would break, or a character that Markdown could take as markup. */
const URL_OR_MARKUP =
  /(https?:\/\/[\w.~:/?#@!&=+,;%-]+)|[\\*`[\]~$]|<(?=\S|$)|&(?=#?\w+;)|(?<![a-z\d])_|_(?![a-z\d])/gi;

/** The ways in which highlighting plugins name a language. */
const LANGUAGE = /(?:\blang(?:uage)?[-:]|\bbrush:\s*)([\w+#-]+)/;

/** Text as Markdown that shows exactly that text. */
export function escapeMarkdown(text: string): string {
  return text.replace(URL_OR_MARKUP, (match, url) => url ?? `\\${match}`)
    .replace(/^(\s*)(>|[-+](?=[\s-]|$)|=|#(?=#*(\s|$))|\|)/, "$1\\$2")
    .replace(/^(\s*\d+)([.)](\s|$))/, "$1\\$2");
}

/** A link. `text` is Markdown. */
export function link(text: string, url: string, title = ""): string {
  const address = url.replace(
    /[\s<>()\\]/g,
    (c) => c === "(" || c === ")" ? `\\${c}` : encodeURI(c),
  );
  const label = text.replace(/\s*\n\s*/g, " ");
  const quoted = title.replace(/\s+/g, " ").replace(/["\\]/g, "\\$&");
  return `[${label}](${address}${title && ` "${quoted}"`})`;
}

/** Markdown that stands as a block of its own. */
export function block(markdown: string): string {
  return `\n\n${markdown}\n\n`;
}

/** Whether delimiters around `content` would be shown as they are, as in `**Note:**text`. */
function defeatsDelimiters(content: string, node: HTMLElement): boolean {
  const { previousSibling: before, nextSibling: after } = node;
  const touchesWord = (edge: string, neighbour = ""): boolean =>
    /[\p{P}\p{S}]/u.test(edge) && /[\p{L}\p{N}]/u.test(neighbour);
  const text = node.textContent;
  return (!/^\s/.test(text) && touchesWord(content[0], before?.textContent?.at(-1))) ||
    (!/\s$/.test(text) && touchesWord(content.at(-1)!, after?.textContent?.[0])) ||
    (!!before && before.nodeName in EMPHASIS &&
      /\S\S/.test(before.textContent!.slice(-1) + text[0]));
}

function codeOf(node: Node): string {
  if (node.nodeName === "BR") return "\n";
  if (node.nodeType === node.TEXT_NODE) return node.nodeValue!;
  return Array.from(node.childNodes, codeOf).join("");
}

function fencedCode(pre: HTMLElement): string {
  const hints = [pre, pre.querySelector("code"), pre.parentElement].flatMap((element) => [
    LANGUAGE.exec(element?.getAttribute("class") ?? "")?.[1],
    ...["lang", "data-lang", "data-enlighter-language"].map((name) => element?.getAttribute(name)),
  ]);
  const language = hints.find((hint) => hint && /^[\w+#-]+$/.test(hint)) ?? "";
  const code = codeOf(pre).replace(/^\n+/, "").trimEnd();
  let fence = "```";
  while (code.includes(fence)) fence += "`";
  return block(`${fence}${language.toLowerCase()}\n${code}\n${fence}`);
}

/** Turndown's own items pad their markers with spaces, which nobody would type. */
function listItem(content: string, item: HTMLElement): string {
  const list = item.parentElement!;
  const number = (): number =>
    (Number(list.getAttribute("start")) || 1) + Array.prototype.indexOf.call(list.children, item);
  const marker = list.nodeName === "OL" ? `${number()}. ` : "- ";
  const text = content.trim().replace(/\n(?=.)/g, `\n${" ".repeat(marker.length)}`);
  const end = content.endsWith("\n\n") ? "\n\n" : "\n";
  return (item.previousSibling ? "\n" : "") + marker + text + end;
}

/** What posts and comments have in common. Without `allowsHtml` the result holds no tags. */
export function createConverter(allowsHtml: boolean): TurndownService {
  const converter = new TurndownService({
    headingStyle: "atx",
    hr: "---",
  });
  converter.escape = escapeMarkdown;
  converter.remove(["script", "style", "noscript", "template", "title"]);
  converter.addRule("code block", { filter: "pre", replacement: (_, node) => fencedCode(node) });
  converter.addRule("list item", { filter: "li", replacement: listItem });
  converter.addRule("typewriter", {
    filter: (node) => node.nodeName === "TT",
    replacement: (content, node) =>
      /[`\n]/.test(content) ? content : `\`${node.textContent.trim()}\``,
  });
  converter.addRule("line break", {
    filter: "br",
    replacement(_, { previousSibling, nextSibling, parentNode }): string {
      if (/^H\d$/.test(parentNode!.nodeName)) return " ";
      if ([previousSibling, nextSibling].some((node) => node?.nodeName === "BR")) return "\n\n";
      // In a comment every new line is a break.
      return allowsHtml ? "  \n" : "\n";
    },
  });
  converter.addRule("emphasis", {
    filter: (node) => node.nodeName in EMPHASIS,
    replacement(content, node): string {
      if (
        !content || node.closest("code") || node.querySelector("pre, li, table, h1, h2, h3, h4")
      ) {
        return content;
      }
      const tag = EMPHASIS[node.nodeName];
      if (node.parentElement!.closest(tag === "strong" ? "b, strong" : tag)) return content;
      const fallback = allowsHtml ? [`<${tag}>`, `</${tag}>`] : ["", ""];
      const [open, close] = defeatsDelimiters(content, node)
        ? fallback
        : [DELIMITERS[tag], DELIMITERS[tag]];
      // Emphasis cannot span paragraphs, so each line gets its own.
      return content.replace(/\S(.*\S)?/g, (line) => open + line + close);
    },
  });
  return converter;
}

/** Converts `html`. Markup nested too deeply for the converter keeps only its text. */
export function convert(converter: TurndownService, html: string): string {
  try {
    return converter.turndown(html);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return converter.turndown(escapeHtml(plainText(html.replace(/<[^<>]*>/g, " "))));
  }
}
