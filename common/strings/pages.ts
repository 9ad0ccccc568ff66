import type { Translations } from "../lang.ts";

const en = {
  backToPost: "Back to the post",
  backToSite: "Back to the site",
  resetTitle: "Choose a new password",
  resetSubmit: "Save and sign in",
  askAgain: "Ask for a new link",
  unsubscribeTitle: "Stop e-mail about replies",
  unsubscribeHint: "You will get no more e-mail when somebody replies to your comments.",
  unsubscribe: "Unsubscribe",
  unsubscribed: "You are unsubscribed.",
  errorTitle: "That did not work",
  goToProvider: "Continue to {name}",
  providerFailed: "Signing in with {name} did not work",
  providerExpired: "This sign-in has expired, or began in another browser. " +
    "Try again, with cookies allowed.",
  goBack: "Go back",
  noPost: "This address names no post.",
};

/** What the server's own pages say beyond the forms that they share with the islands. */
export const pageStrings: Translations<typeof en> = {
  en,
  zh: {
    backToPost: "返回文章",
    backToSite: "返回网站",
    resetTitle: "设置新密码",
    resetSubmit: "保存并登录",
    askAgain: "重新获取链接",
    unsubscribeTitle: "退订回复通知",
    unsubscribeHint: "退订后，有人回复你的评论时将不再收到邮件。",
    unsubscribe: "退订",
    unsubscribed: "已退订。",
    errorTitle: "操作未能完成",
    goToProvider: "前往 {name}",
    providerFailed: "未能通过 {name} 登录",
    providerExpired: "这次登录已过期，或是在另一个浏览器里发起的。请允许 Cookie 后重试。",
    goBack: "返回",
    noPost: "这个地址没有指明是哪篇文章。",
  },
};
