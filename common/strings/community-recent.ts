import type { Translations } from "../lang.ts";

const en = {
  locale: "en",
  heading: "Recent comments",
  empty: "No comments yet.",
  failed: "The comments could not be loaded.",
  anonymous: "Former reader",
  feed: "Feed of comments",
};

export type RecentStrings = typeof en;

/** The `t` of RecentComments. */
export const recentStrings: Translations<RecentStrings> = {
  en,
  zh: {
    locale: "zh-CN",
    heading: "最新评论",
    empty: "还没有评论。",
    failed: "评论加载失败。",
    anonymous: "已注销用户",
    feed: "订阅评论",
  },
};
