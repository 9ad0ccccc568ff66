import type { Translations } from "../lang.ts";

const en = {
  someone: "Someone",
  /** With the post's title, and for a post whose title is not known. */
  headlines: {
    new: ["New comment on “{post}”", "New comment"],
    held: ["A comment on “{post}” awaits approval", "A comment awaits approval"],
    approved: ["A comment on “{post}” was approved", "A comment was approved"],
    reply: ["A reply to your comment on “{post}”", "A reply to your comment"],
  },
  wrote: "{name} wrote:",
  read: "Read and reply: {url}",
  moderate: "Moderate: {url}",
  unsubscribe: "Stop these mails:",
  digestSubject: "New comments: {count}",
  digestHeldSubject: "New comments: {count}, awaiting approval: {held}",
  digestRest: "…and {rest} more.",
  resetSubject: "Reset your password",
  resetBody: "To set a new password for the account with this address, " +
    "open this link within an hour:",
  resetNamed: "To set a new password for {name}, open this link within an hour:",
  resetIgnore: "If you did not ask for this, ignore this mail. Your password stays as it is.",
  claim: "If somebody else made an account with your address, take the address back:",
  confirmSubject: "Confirm your address",
  confirmAccount: "This address was given for an account on this site. " +
    "If that was you, open this link within three days:",
  confirmGuest: "A comment on this site asked for its replies to be sent to this address. " +
    "If you wrote it, open this link within three days:",
  confirmIgnore: "If it was not you, ignore this mail. You will not be sent any replies.",
  neverAgain: "To be asked no more:",
};

export type MailStrings = typeof en;

/** The words of the mails and chat messages that the server sends. */
export const mailStrings: Translations<MailStrings> = {
  en,
  zh: {
    someone: "有人",
    headlines: {
      new: ["《{post}》有新评论", "有新评论"],
      held: ["《{post}》有评论等待审核", "有评论等待审核"],
      approved: ["《{post}》有评论通过审核", "有评论通过审核"],
      reply: ["你在《{post}》的评论有新回复", "你的评论有新回复"],
    },
    wrote: "{name} 写道：",
    read: "查看并回复：{url}",
    moderate: "管理评论：{url}",
    unsubscribe: "不再接收此类邮件：",
    digestSubject: "{count} 条新评论",
    digestHeldSubject: "{count} 条新评论，其中 {held} 条等待审核",
    digestRest: "……另有 {rest} 条。",
    resetSubject: "重置密码",
    resetBody: "请在一小时内打开以下链接，为使用此邮箱的账号设置新密码：",
    resetNamed: "请在一小时内打开以下链接，为 {name} 设置新密码：",
    resetIgnore: "如果这不是你本人的操作，请忽略这封邮件，密码不会改变。",
    claim: "如果是别人用你的邮箱注册了账号，可以在这里取回邮箱：",
    confirmSubject: "确认你的邮箱",
    confirmAccount: "本站有账号填写了此邮箱。如果是你本人，请在三天内打开以下链接：",
    confirmGuest: "本站有一条评论要求把回复发到此邮箱。如果是你写的，请在三天内打开以下链接：",
    confirmIgnore: "如果不是你本人，请忽略这封邮件，你不会收到任何回复通知。",
    neverAgain: "不再接收确认邮件：",
  },
};
