import type { CompileOptions, HastNode, MdastNode } from "satteri";
import { uiLang } from "../../common/lang.ts";
import type { Heading } from "../../common/site.ts";
import { markdownStrings } from "../../common/strings/markdown.ts";
import type { Settings } from "../config.ts";
import type { MarkdownFile } from "../plugin.ts";
import type { Problem } from "../report.ts";
import { outlineHeadings } from "./headings.ts";

/** The component that stands for finished HTML in MDX. */
export const RAW_COMPONENT = "NovaRawHtml";

/** What is learnt about a body while it is compiled. */
export interface Findings {
  /** The text of its first heading. */
  title?: string;
  headings: Heading[];
  warnings: Problem[];
}

/** A body as the plugins want it parsed, and how. `findings` fills up as satteri runs. */
export interface Compilation {
  markdown: string;
  options: CompileOptions;
  findings: Findings;
}

/** About the body to compile. */
export interface Subject extends Pick<MarkdownFile, "mdx" | "memo"> {
  /** The front matter's. */
  title?: string;
}

/** Sets up satteri and the plugins for one body. */
export function prepareCompilation(
  markdown: string,
  { mdx, memo, title }: Subject,
  { lang, plugins }: Pick<Settings, "lang" | "plugins">,
): Compilation {
  const findings: Findings = { headings: [], warnings: [] };
  const strings = markdownStrings[uiLang(lang)];
  const file: MarkdownFile = {
    markdown,
    mdx,
    memo,
    strings,
    features: {
      frontmatter: false,
      headingAttributes: !mdx,
      gfm: { footnotes: { label: strings.footnotes, backLabel: strings.backToReference } },
    },
    warn: (message, detail, line) => findings.warnings.push({ message, detail, line }),
    rawMdast: (html) => mdx ? rawInMdx(html) : { type: "html", value: html },
    rawHast: (html) => mdx ? rawInMdx(html) : { type: "raw", value: html },
  };
  for (const plugin of plugins) {
    file.markdown = plugin.source?.(file.markdown, file) ?? file.markdown;
  }
  const options = {
    features: file.features,
    mdastPlugins: plugins.map((plugin) => plugin.mdast?.(file)),
    hastPlugins: [
      outlineHeadings(file, findings, title),
      plugins.map((plugin) => plugin.hast?.(file)),
    ],
  };
  return { markdown: file.markdown, options, findings };
}

function rawInMdx(html: string): HastNode & MdastNode {
  const attributes = [{ type: "mdxJsxAttribute" as const, name: "html", value: html }];
  return { type: "mdxJsxTextElement", name: RAW_COMPONENT, attributes, children: [] };
}
