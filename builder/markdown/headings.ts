import Slugger from "github-slugger";
import type { HastNode, HastPluginDefinition } from "satteri";
import { escapeHtml } from "../../common/escape-html.ts";
import type { MarkdownFile } from "../plugin.ts";
import type { Findings } from "./compile.ts";

/** Ids that the theme and the footnotes use, which no heading may take. */
const TAKEN_IDS = ["main", "comments", "footnote-label"];

/** Gives headings their anchors, lists them, and drops one that the layout shows as the title. */
export function outlineHeadings(
  file: MarkdownFile,
  findings: Findings,
  title: string | undefined,
): HastPluginDefinition {
  const slugger = new Slugger();
  for (const id of TAKEN_IDS) slugger.slug(id);
  // Then satteri's own reading of a heading is right, and it saves building the nodes.
  const isPlain = !file.mdx && !file.markdown.includes("[^");
  return {
    name: "headings",
    element: {
      filter: ["h1", "h2", "h3", "h4", "h5", "h6"],
      visit(node, context): void {
        const { id } = node.properties;
        if (id === "footnote-label") return;
        const depth = Number(node.tagName[1]);
        const text = (isPlain ? context.textContent(node) : textOf(node)).trim();
        const isFirst = findings.title === undefined;
        findings.title ??= text;
        if (isFirst && depth === 1 && (!title || title.toLowerCase() === text.toLowerCase())) {
          return context.removeNode(node);
        }
        const slug = typeof id === "string" ? id : slugger.slug(text) || slugger.slug("section");
        findings.headings.push({ depth, slug, text });
        context.setProperty(node, "id", slug);
        const label = file.strings.linkToSection;
        const anchor = `<a class="anchor" href="#${escapeHtml(slug)}" aria-label="${label}"></a>`;
        context.appendChild(node, file.rawHast(anchor));
      },
    },
  };
}

/** The words of a heading, without raw HTML tags or footnote numbers. */
function textOf(node: HastNode): string {
  if (node.type === "text") return node.value;
  if (node.type === "element" && "dataFootnoteRef" in node.properties) return "";
  return "children" in node ? node.children.map(textOf).join("") : "";
}
