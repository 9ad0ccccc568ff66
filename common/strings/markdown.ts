import type { Translations } from "../lang.ts";

const en = {
  copy: "Copy",
  copied: "Copied",
  footnotes: "Footnotes",
  backToReference: "Back to reference {reference}",
  linkToSection: "Link to this section",
  done: "Done",
  notDone: "Not done",
  moved: "This page has moved.",
};

/** The words that the builder itself puts into pages. */
export type MarkdownStrings = typeof en;

/** Those words in every language. */
export const markdownStrings: Translations<MarkdownStrings> = {
  en,
  zh: {
    copy: "复制",
    copied: "已复制",
    footnotes: "脚注",
    backToReference: "返回引用 {reference}",
    linkToSection: "本节链接",
    done: "已完成",
    notDone: "未完成",
    moved: "此页面已移动。",
  },
};
