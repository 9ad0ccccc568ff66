import MarkdownIt from "markdown-it";
import cjkFriendly from "markdown-it-cjk-friendly";

const renderer = (html: boolean): InstanceType<typeof MarkdownIt> =>
  new MarkdownIt({ html, breaks: true }).use(cjkFriendly);
const [withTags, withoutTags] = [renderer(true), renderer(false)];

/** Another system's Markdown as the HTML that it showed. It has more syntax than our comments. */
export function markdownHtml(markdown: string, tags: "are markup" | "are text"): string {
  return (tags === "are markup" ? withTags : withoutTags).render(markdown);
}
