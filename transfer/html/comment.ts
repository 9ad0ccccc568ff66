import { block, convert, createConverter, escapeMarkdown, link } from "./markdown.ts";
import { plainText } from "./text.ts";

// A comment's Markdown has no headings, rules, images or HTML.

const converter = createConverter(false);

function linkTo(url: string, text: string): string {
  if (!/^(https?:\/\/|mailto:)/i.test(url)) return text;
  // Disqus shortens the text of a bare address.
  const shown = text.replaceAll("\\", "").replace(/(\.\.\.|…)$/, "");
  const isBare = !text || (shown.startsWith("http") && url.startsWith(shown));
  return isBare && !/[\s<>]/.test(url) ? `<${url}>` : link(text || escapeMarkdown(url), url);
}

converter.addRule("link", {
  filter: "a",
  replacement: (content, node) =>
    node.closest("code") ? content : linkTo(node.getAttribute("href")?.trim() ?? "", content),
});
converter.addRule("media", {
  filter: ["img", "iframe"],
  replacement(_, node): string {
    const description = escapeMarkdown(node.getAttribute("alt") ?? "");
    return node.closest("a") ? description : linkTo(node.getAttribute("src") ?? "", description);
  },
});
// Waline, Valine, Twikoo and Artalk draw stickers with images.
converter.addRule("sticker", {
  filter: (node) =>
    node.nodeName === "IMG" &&
    (node.hasAttribute("atk-emoticon") || /emoji|emotion/.test(node.className)),
  replacement(_, node): string {
    const name = node.getAttribute("atk-emoticon") || node.getAttribute("alt") || "sticker";
    return escapeMarkdown(
      /^\p{Extended_Pictographic}/u.test(name) ? name : `:${name.replace(/^:|:$/g, "")}:`,
    );
  },
});
converter.addRule("heading", {
  filter: ["h1", "h2", "h3", "h4", "h5", "h6"],
  replacement: (content) => block(content.includes("*") ? content : `**${content.trim()}**`),
});
converter.addRule("rule", { filter: "hr", replacement: () => "\n\n" });
converter.addRule("table cell", {
  filter: ["th", "td"],
  replacement: (content, node) => content.trim() + (node.nextSibling ? " | " : ""),
});

/** A comment's HTML as the Markdown that NovaBlog stores. */
export function commentMarkdown(html: string): string {
  // Most comments are only lines of text, and building a document is most of an import's time.
  const lines = html.replace(/[ \t\r\n]+/g, " ").replace(/<\/?p>/g, "\n\n").replace(
    /<br ?\/?>/g,
    "\n",
  );
  if (lines.includes("<")) return convert(converter, html);
  return lines.split("\n").map((line) => escapeMarkdown(plainText(line))).join("\n")
    .replace(/\n{3,}/g, "\n\n").trim();
}
