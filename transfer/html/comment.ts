import { convert, rulesOf } from "./convert.ts";
import { block, escapeMarkdown, link } from "./markdown.ts";
import { sharedRules } from "./shared-rules.ts";
import { type Element, isElement, isWithin } from "./tree.ts";

// A comment's Markdown has no headings, rules, images or HTML.

function linkTo(url: string, text: string): string {
  if (!/^(https?:\/\/|mailto:)/i.test(url)) return text;
  // Disqus shortens the text of a bare address.
  const shown = text.replaceAll("\\", "").replace(/(\.\.\.|…)$/, "");
  const isBare = !text || (shown.startsWith("http") && url.startsWith(shown));
  return isBare && !/[\s<>]/.test(url) ? `<${url}>` : link(text || escapeMarkdown(url), url);
}

function media(_: string, node: Element): string {
  const { alt = "", src = "", class: classes = "", "atk-emoticon": emoticon } = node.attribs;
  // Waline, Valine, Twikoo and Artalk draw stickers with images.
  if (emoticon !== undefined || /emoji|emotion/.test(classes)) {
    const name = emoticon || alt || "sticker";
    return escapeMarkdown(
      /^\p{Extended_Pictographic}/u.test(name) ? name : `:${name.replace(/^:|:$/g, "")}:`,
    );
  }
  return isWithin(node, /^a$/) ? escapeMarkdown(alt) : linkTo(src, escapeMarkdown(alt));
}

const RULES = rulesOf(sharedRules(false), {
  "a": (content, node) =>
    isWithin(node, /^code$/) ? content : linkTo(node.attribs.href?.trim() ?? "", content),
  "img iframe": media,
  "h1 h2 h3 h4 h5 h6": (content) =>
    block(content.includes("*") ? content : `**${content.trim()}**`),
  "th td": (content, node) =>
    content.trim() + (node.parent!.children.findLast(isElement) === node ? "" : " | "),
});

/** A comment's HTML as the Markdown that NovaBlog stores. */
export function commentMarkdown(html: string): string {
  return convert(html, RULES);
}
