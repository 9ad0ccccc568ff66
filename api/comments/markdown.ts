import MarkdownIt from "markdown-it";
import cjkFriendly from "markdown-it-cjk-friendly";

// Headings would outrank the page's own, and an image would report each reader to a stranger.
const markdown = new MarkdownIt("zero", { breaks: true, linkify: true, maxNesting: 20 })
  .enable(["emphasis", "strikethrough", "link", "autolink", "linkify", "escape", "entity"])
  .enable(["backticks", "code", "fence", "blockquote", "list", "newline"])
  .use(cjkFriendly);

markdown.validateLink = (url: string): boolean => /^(https?:\/\/|mailto:)/i.test(url);

markdown.renderer.rules.link_open = (tokens, index, options, _env, renderer): string => {
  // `[text]()` passes no address to `validateLink`, and would link to the page itself.
  if (!tokens[index].attrGet("href")) {
    const close = tokens.find(({ type }, at) => at > index && type === "link_close")!;
    tokens[index].hidden = close.hidden = true;
  }
  tokens[index].attrSet("rel", "nofollow ugc");
  return renderer.renderToken(tokens, index, options);
};

// The language would become a class, which lets a writer borrow the page's styles.
markdown.renderer.rules.fence = (tokens, index): string =>
  `<pre><code>${markdown.utils.escapeHtml(tokens[index].content)}</code></pre>\n`;

/** A comment's Markdown as HTML that is safe to put in a page. */
export function renderComment(content: string): string {
  return markdown.render(content);
}
