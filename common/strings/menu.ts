import type { Translations } from "../lang.ts";

const en = {
  "/": "Home",
  "/blog/": "Blog",
  "/tags/": "Tags",
  "/categories/": "Categories",
  "/archive/": "Archive",
  "/about/": "About",
};

/** The addresses that `menu` may list alone, and their labels. */
export const menuLabels: Translations<Record<string, string>> = {
  en,
  zh: {
    "/": "首页",
    "/blog/": "文章",
    "/tags/": "标签",
    "/categories/": "分类",
    "/archive/": "归档",
    "/about/": "关于",
  } satisfies typeof en,
};
