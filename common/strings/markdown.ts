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
  contents: "Contents",
  diagram: "Diagram",
  diagramSource: "Diagram source",
  callouts: {
    note: "Note",
    info: "Info",
    tip: "Tip",
    important: "Important",
    warning: "Warning",
    caution: "Caution",
    danger: "Danger",
    quote: "Quote",
    details: "Details",
  },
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
    contents: "目录",
    diagram: "图表",
    diagramSource: "图表源码",
    callouts: {
      note: "备注",
      info: "信息",
      tip: "提示",
      important: "重要",
      warning: "警告",
      caution: "注意",
      danger: "危险",
      quote: "引用",
      details: "详情",
    },
  },
};
