import type { Translations } from "../lang.ts";

const en = {
  someone: "Someone",
  newSubject: "New comment on “{post}”",
  heldSubject: "A comment on “{post}” awaits approval",
  replySubject: "{name} replied to you on “{post}”",
  wrote: "{name} wrote:",
  read: "Read and reply: {url}",
  moderate: "Moderate: {url}",
  unsubscribe: "Stop these mails: {url}",
  resetSubject: "Reset your password",
  resetBody: "To set a new password for {name}, open this link within an hour:",
  resetIgnore: "If you did not ask for this, ignore this mail. Your password stays as it is.",
};

/** The words of the mails that the server sends. */
export const mailStrings: Translations<typeof en> = {
  en,
  zh: {
    someone: "有人",
    newSubject: "《{post}》有新评论",
    heldSubject: "《{post}》有评论等待审核",
    replySubject: "{name} 在《{post}》回复了你",
    wrote: "{name} 写道：",
    read: "查看并回复：{url}",
    moderate: "管理评论：{url}",
    unsubscribe: "不再接收此类邮件：{url}",
    resetSubject: "重置密码",
    resetBody: "请在一小时内打开以下链接，为 {name} 设置新密码：",
    resetIgnore: "如果这不是你本人的操作，请忽略这封邮件，密码不会改变。",
  },
};
