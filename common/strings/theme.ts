import { fill, type Translations, uiLang } from "../lang.ts";

const en = {
  skip: "Skip to content",
  menu: "Main menu",
  toDark: "Switch to the dark theme",
  toLight: "Switch to the light theme",
  feeds: "Feeds",
  poweredBy: "Published with NovaBlog",
  home: "Home",
  featured: "Featured",
  latest: "Latest",
  allPosts: "All posts",
  allTags: "All tags",
  allCategories: "All categories",
  noPosts: "Nothing has been published yet.",
  noTags: "No post has a tag yet.",
  noCategories: "No post has a category yet.",
  onePost: "1 post",
  posts: "{count} posts",
  minutes: "{count} min read",
  updated: "Updated",
  draft: "Draft",
  tags: "Tags",
  categories: "Categories",
  subcategories: "Subcategories",
  archive: "Archive",
  years: "Years",
  pages: "Pages",
  page: "Page {page}",
  pageOf: "Page {page} of {total}",
  newer: "Newer",
  older: "Older",
  morePosts: "More posts",
  previous: "Previous post",
  next: "Next post",
  search: "Search",
  searchNeedsScripts: "Search needs JavaScript. Every post is listed in the archive.",
  welcome: "Join the conversation",
  signIn: "Sign in",
  account: "Account",
  admin: "Admin",
  adminNeedsServer:
    "Moderation needs the NovaBlog server. This copy of the site is served as plain files.",
  notFound: "Page not found",
  notFoundHint: "There is nothing at this address. The page may have moved, or the link is wrong.",
  contents: "On this page",
  decrease: "Decrease",
  increase: "Increase",
  showSource: "Show source",
  showFormula: "Show formula",
};

export type ThemeStrings = typeof en;

const theme: Translations<ThemeStrings> = {
  en,
  zh: {
    skip: "跳到正文",
    menu: "主菜单",
    toDark: "切换到深色主题",
    toLight: "切换到浅色主题",
    feeds: "订阅",
    poweredBy: "由 NovaBlog 驱动",
    home: "首页",
    featured: "精选",
    latest: "最新文章",
    allPosts: "全部文章",
    allTags: "全部标签",
    allCategories: "全部分类",
    noPosts: "还没有发布文章。",
    noTags: "还没有标签。",
    noCategories: "还没有分类。",
    onePost: "1 篇文章",
    posts: "{count} 篇文章",
    minutes: "阅读约 {count} 分钟",
    updated: "更新于",
    draft: "草稿",
    tags: "标签",
    categories: "分类",
    subcategories: "子分类",
    archive: "归档",
    years: "年份",
    pages: "分页",
    page: "第 {page} 页",
    pageOf: "第 {page} 页，共 {total} 页",
    newer: "上一页",
    older: "下一页",
    morePosts: "更多文章",
    previous: "上一篇",
    next: "下一篇",
    search: "搜索",
    searchNeedsScripts: "搜索需要启用 JavaScript。全部文章都列在归档中。",
    welcome: "加入讨论",
    signIn: "登录",
    account: "账号",
    admin: "管理",
    adminNeedsServer: "管理后台需要 NovaBlog 服务器，而当前站点只是静态文件。",
    notFound: "页面不存在",
    notFoundHint: "这个地址下没有内容。页面可能已经移走，也可能是链接有误。",
    contents: "目录",
    decrease: "减少",
    increase: "增加",
    showSource: "查看源码",
    showFormula: "查看公式",
  },
};

/** The theme's strings for a language tag. */
export function themeStrings(lang: string): ThemeStrings {
  return theme[uiLang(lang)];
}

/** "1 post", "2 posts". */
export function postCount(t: ThemeStrings, count: number): string {
  return count === 1 ? t.onePost : fill(t.posts, { count });
}

const search = {
  label: "Search this site",
  submit: "Search",
  searching: "Searching…",
  failed: "The search could not be loaded. Check your connection and try again.",
  none: "Nothing found for “{query}”.",
  one: "1 result",
  many: "{count} results",
  more: "Show more",
};

export type SearchStrings = typeof search;

/** The `t` of Search. */
export const searchStrings: Translations<SearchStrings> = {
  en: search,
  zh: {
    label: "搜索本站",
    submit: "搜索",
    searching: "正在搜索…",
    failed: "搜索加载失败，请检查网络后重试。",
    none: "没有找到与“{query}”相关的内容。",
    one: "找到 1 条结果",
    many: "找到 {count} 条结果",
    more: "显示更多",
  },
};
