import type { Translations, UiLang } from "../lang.ts";
import { errorsFor, type ErrorStrings } from "./errors.ts";

function commentErrors(lang: UiLang): ErrorStrings {
  return errorsFor(lang, [
    "content",
    "guest_name",
    "guest_email",
    "invalid_parent",
    "sign_in_required",
    "forbidden",
    "comments_closed",
    "edit_window_over",
    "not_found",
    "name_taken",
  ]);
}

const comments = {
  locale: "en",
  heading: "Comments",
  plainLink: "Read and write comments",
  loading: "Loading comments…",
  loadFailed: "The comments could not be loaded.",
  retry: "Try again",
  empty: "No comments yet.",
  closed: "Comments are closed.",
  gone: "That comment is no longer here.",
  write: "Write a comment",
  replyLabel: "Your reply",
  editLabel: "Your comment",
  placeholder: "Markdown works here.",
  visitorPlaceholder: "Write here, then sign in or register to post. Your draft is kept.",
  guestName: "Name",
  guestEmail: "E-mail (optional, never shown)",
  notify: "E-mail me about replies (a link confirms your address first)",
  post: "Post comment",
  preview: "Preview",
  save: "Save",
  cancel: "Cancel",
  signIn: "Sign in to comment",
  reply: "Reply",
  replyTo: "Reply to",
  earlier: "an earlier comment",
  edit: "Edit",
  delete: "Delete",
  confirmDelete: "Delete this comment?",
  yesDelete: "Yes, delete",
  author: "Author",
  guest: "Guest",
  pending: "Awaiting approval",
  edited: "edited",
  anonymous: "Former reader",
  deleted: "This comment was deleted.",
  oldestFirst: "Show oldest first",
  newestFirst: "Show newest first",
  newer: "Newer",
  older: "Older",
  earlierReplies: "Earlier replies",
  laterReplies: "Later replies",
  posted: "Your comment is posted.",
  held: "Thank you. Others will see your comment once it is approved.",
  saved: "Your comment is saved.",
  removed: "The comment is deleted.",
  errors: commentErrors("en"),
};

export type CommentStrings = typeof comments;

/** The `t` of CommentSection. */
export const commentStrings: Translations<CommentStrings> = {
  en: comments,
  zh: {
    locale: "zh-CN",
    heading: "评论",
    plainLink: "查看和发表评论",
    loading: "正在加载评论…",
    loadFailed: "评论加载失败。",
    retry: "重试",
    empty: "还没有评论。",
    closed: "评论已关闭。",
    gone: "这条评论已不存在。",
    write: "写评论",
    replyLabel: "你的回复",
    editLabel: "你的评论",
    placeholder: "支持 Markdown。",
    visitorPlaceholder: "先写下评论，登录或注册后即可发表，草稿会保留。",
    guestName: "名字",
    guestEmail: "邮箱（选填，不会公开）",
    notify: "有回复时发邮件通知我（需先通过链接确认邮箱）",
    post: "发表评论",
    preview: "预览",
    save: "保存",
    cancel: "取消",
    signIn: "登录后评论",
    reply: "回复",
    replyTo: "回复",
    earlier: "较早的评论",
    edit: "编辑",
    delete: "删除",
    confirmDelete: "要删除这条评论吗？",
    yesDelete: "确认删除",
    author: "作者",
    guest: "访客",
    pending: "等待审核",
    edited: "已编辑",
    anonymous: "已注销用户",
    deleted: "这条评论已删除。",
    oldestFirst: "先看最早的",
    newestFirst: "先看最新的",
    newer: "较新",
    older: "较早",
    earlierReplies: "较早的回复",
    laterReplies: "后面的回复",
    posted: "评论已发表。",
    held: "谢谢！评论通过审核后，其他人就能看到。",
    saved: "评论已保存。",
    removed: "评论已删除。",
    errors: commentErrors("zh"),
  },
};

/** The titles in the feed of comments. */
export const feedStrings: Translations<Record<"title" | "entry" | "anonymous", string>> = {
  en: { title: "Comments on {title}", entry: "{name} on {title}", anonymous: comments.anonymous },
  zh: {
    title: "《{title}》的评论",
    entry: "{name} 评论了《{title}》",
    anonymous: commentStrings.zh.anonymous,
  },
};

export type LikeStrings = Record<"like" | "failed", string>;

/** The `t` of LikeButton. */
export const likeStrings: Translations<LikeStrings> = {
  en: { like: "Like", failed: "That did not work. Try again." },
  zh: { like: "点赞", failed: "操作失败，请重试。" },
};

export type UserStatusStrings = Record<"signIn" | "signOut" | "account" | "admin", string>;

/** The `t` of UserStatus. */
export const userStatusStrings: Translations<UserStatusStrings> = {
  en: { signIn: "Sign in", signOut: "Sign out", account: "Account", admin: "Admin" },
  zh: { signIn: "登录", signOut: "退出登录", account: "账号", admin: "管理" },
};
