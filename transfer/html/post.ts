import { DomUtils } from "htmlparser2";
import { escapeHtml } from "../../common/escape-html.ts";
import { convert, type Rule, rulesOf } from "./convert.ts";
import { block, escapeMarkdown, link } from "./markdown.ts";
import { sharedRules } from "./shared-rules.ts";
import { fitsMarkdown, markdownTable, tableCell } from "./tables.ts";
import { descendants, type Element, isElement, isWithin, textIn } from "./tree.ts";

/** Gives the address that a link or an image should have on the new site. */
export type Relink = (url: string) => string;

/** A longer post stays HTML, because its document would not fit a small host's memory. */
const MAX_CONVERTED_CHARACTERS = 1_000_000;

const BASE64 = /(?<=;base64,)[A-Za-z\d+/=]+/g;

/** An element as HTML on one line, because a blank line would end it in Markdown. */
function rawHtml(_: string, node: Element): string {
  descendants(node, /^(script|style)$/).forEach(DomUtils.removeElement);
  const html = DomUtils.getOuterHTML(node, { encodeEntities: "utf8", emptyAttrs: true });
  return block(html.replace(/\r\n?|\n/g, "&#10;"));
}

const htmlAround: Rule = (content, { name }) =>
  block(`<${name}>\n\n${content.trim()}\n\n</${name}>`);

function inlineHtml(content: string, node: Element): string {
  if (content.includes("\n") || isWithin(node, /^code$/)) return content;
  const { name, attribs: { title } } = node;
  return `<${name}${title ? ` title="${escapeHtml(title)}"` : ""}>${content}</${name}>`;
}

/** Makes a function that turns a post's HTML into Markdown, with HTML where Markdown has no form. */
export function postConverter(): (html: string, relink: Relink) => string {
  let relink: Relink;
  const address = (node: Element, name: string): string => relink(node.attribs[name]?.trim() ?? "");

  const rules = rulesOf(sharedRules(true), {
    "a"(content, node): string {
      const { "data-anchor": anchor, title } = node.attribs;
      if (anchor) return `<a id="${escapeHtml(anchor)}"></a>`;
      const url = address(node, "href");
      if (!url || !content || isWithin(node, /^code$/)) return content;
      if (descendants(node, /^(figure|pre|table|li|h[1-4])$/).length) {
        return block(`<a href="${escapeHtml(url)}">\n\n${content}\n\n</a>`);
      }
      if (url === textIn(node) && /^https?:[^\s<>]+$/.test(url)) return `<${url}>`;
      return link(content, url, title);
    },
    "img"(_, node): string {
      const url = address(node, "data-src") || address(node, "src");
      const { alt = "", title } = node.attribs;
      return url && `!${link(escapeMarkdown(alt), url, title)}`;
    },
    "abbr cite ins kbd mark q small sub sup u var": inlineHtml,
    "iframe video audio dl summary figcaption": rawHtml,
    "details": htmlAround,
    "figure": (content, node) =>
      node.children.findLast(isElement)?.name === "figcaption"
        ? htmlAround(content, node)
        : block(content),
    "table": (content, node) =>
      fitsMarkdown(node) ? markdownTable(content, node) : rawHtml(content, node),
    "thead tbody tfoot": (content) => content,
    "tr": (content) => `\n|${content}`,
    "th td": tableCell,
    // These two also carry what `verbatim` made.
    "hr": (_, { attribs }) => block(attribs["data-markdown"] ?? "---"),
    "wbr": (_, { attribs }) => attribs["data-markdown"] ?? "",
    "form button object": () => "",
  });

  return (html, relinkOfPost) => {
    relink = relinkOfPost;
    // Pasted images are set aside, because parsing them takes many times their size in memory.
    const pasted: string[] = [];
    const light = html.replace(BASE64, (data) => String(pasted.push(data) - 1));
    const markdown = light.length > MAX_CONVERTED_CHARACTERS
      ? `<div>${light.replace(/\n(?=\s*\n)/g, "&#10;")}</div>`
      : convert(keepLinkTargets(light), rules);
    return markdown.replace(BASE64, (index) => pasted[Number(index)] ?? index);
  };
}

/** HTML that converts to exactly this Markdown. */
export function verbatim(markdown: string, display: "block" | "inline"): string {
  return `<${display === "block" ? "hr" : "wbr"} data-markdown="${escapeHtml(markdown)}">`;
}

/** Markdown drops ids, so those that the post links to, such as its footnotes, get an anchor. */
function keepLinkTargets(html: string): string {
  const targets = new Set(html.match(/(?<=href=["']#)[^"']+/g));
  if (targets.size === 0) return html;
  return html.replace(/<(\w+)\b[^<>]*?\s(?:id|name)=["']([^"']+)[^<>]*>/g, (tag, name, id) => {
    if (!targets.delete(id)) return tag;
    const anchor = `<a data-anchor="${id}"></a>`;
    return /^(p|li|h\d)$/i.test(name) ? tag + anchor : anchor + tag;
  });
}
