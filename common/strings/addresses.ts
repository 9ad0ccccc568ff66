import type { Translations } from "../lang.ts";

const en = {
  title: "E-mail address",
  none: "This account has no address.",
  confirmed: "{address} is confirmed.",
  unconfirmed: "{address} is not confirmed, so it gets no mail about replies.",
  pending: "Your address becomes {address} once you open the link that was sent there.",
  sendLink: "Send a confirmation link",
  newAddress: "New address",
  password: "Your password, to change the address",
  change: "Change address",
  linkSent: "A link is on its way. Open it within three days.",
  changed: "Your address is changed.",
};

export type AddressStrings = typeof en;

/** The words of the forms that confirm and change an account's address. */
export const addressStrings: Translations<AddressStrings> = {
  en,
  zh: {
    title: "邮箱",
    none: "此账号还没有邮箱。",
    confirmed: "{address} 已确认。",
    unconfirmed: "{address} 尚未确认，因此不会收到回复通知。",
    pending: "打开发往 {address} 的链接后，邮箱即改为该地址。",
    sendLink: "发送确认链接",
    newAddress: "新邮箱",
    password: "输入密码以更换邮箱",
    change: "更换邮箱",
    linkSent: "链接已发出，请在三天内打开。",
    changed: "邮箱已更换。",
  },
};
