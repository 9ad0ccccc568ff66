import { type ErrorCode, LIMITS } from "../api-types.ts";
import type { Translations, UiLang } from "../lang.ts";

const { username, password } = LIMITS;

const codes: Translations<Record<ErrorCode | "offline", string>> = {
  en: {
    offline: "The server could not be reached. Check your connection and try again.",
    invalid_input: "Something in the form is not right. Check it and try again.",
    invalid_parent: "The comment you are answering is no longer there.",
    invalid_link: "This link has expired or has already been used.",
    sign_in_required: "Sign in to continue.",
    wrong_credentials: "The username or password is wrong.",
    wrong_password: "That is not your current password.",
    forbidden: "You are not allowed to do that.",
    cross_site: "The request came from another site and was refused.",
    banned: "This account has been banned.",
    comments_closed: "Comments are closed.",
    edit_window_over: "A comment can be edited for 15 minutes only.",
    registration_off: "This site takes no new accounts with a password.",
    https_required: "Signing in needs a secure connection. Open this site at its https:// address.",
    provider_refused: "The sign-in was cancelled or refused. Nothing was changed.",
    provider_down: "The sign-in service is not working just now. Try later, or another way.",
    name_reserved: "That name looks too much like an admin's. Choose another.",
    blocked_word: "That holds a word which this site does not allow.",
    identity_taken: "That sign-in is linked to another account here.",
    last_sign_in: "That is your only way to sign in. Set a password first.",
    not_found: "That is no longer there.",
    username_taken: "That username is taken.",
    email_taken: "That e-mail address already has an account. If the address is yours, " +
      "“Forgot your password?” gets it back, or ask the site's owner.",
    unsubscribed: "That address has unsubscribed. " +
      "Its owner can undo that from the unsubscribe link in any earlier mail.",
    name_taken: "That name belongs to an account. Sign in, or choose another.",
    last_admin: "The last admin cannot be deleted. Make somebody else an admin first.",
    too_large: "That is too long to send.",
    too_slow: "Sending took too long. Try again.",
    rate_limited: "Too many tries. Wait a little, then try again.",
    mail_off: "This site cannot send mail. Ask its owner to reset your password.",
    unavailable: "The server is busy. Try again in a moment.",
    internal: "Something went wrong. Try again.",
  },
  zh: {
    offline: "无法连接服务器，请检查网络后重试。",
    invalid_input: "填写的内容有误，请检查后重试。",
    invalid_parent: "要回复的评论已不存在。",
    invalid_link: "链接已过期或已被使用。",
    sign_in_required: "请先登录。",
    wrong_credentials: "用户名或密码不正确。",
    wrong_password: "当前密码不正确。",
    forbidden: "你没有权限这样做。",
    cross_site: "请求来自其他网站，已被拒绝。",
    banned: "该账号已被封禁。",
    comments_closed: "评论已关闭。",
    edit_window_over: "评论只能在发表后 15 分钟内编辑。",
    registration_off: "本站已关闭密码注册。",
    https_required: "登录需要安全连接，请通过 https:// 地址访问本站。",
    provider_refused: "登录已取消或被拒绝，没有做任何更改。",
    provider_down: "登录服务暂时不可用，请稍后再试或换一种方式登录。",
    name_reserved: "该名字与管理员的名字过于相似，请换一个。",
    blocked_word: "内容含有本站不允许的词语。",
    identity_taken: "该第三方账号已绑定本站的其他账号。",
    last_sign_in: "这是你唯一的登录方式，请先设置密码。",
    not_found: "内容已不存在。",
    username_taken: "该用户名已被使用。",
    email_taken: "该邮箱已注册过账号。如果邮箱是你的，可通过“忘记密码”取回，或联系站长。",
    unsubscribed: "该邮箱已退订。邮箱的主人可通过以往任一邮件中的退订链接恢复。",
    name_taken: "该名字属于已注册的账号，请登录或换一个名字。",
    last_admin: "不能注销最后一位管理员，请先指定另一位管理员。",
    too_large: "内容太长，无法发送。",
    too_slow: "发送超时，请重试。",
    rate_limited: "操作太频繁，请稍后再试。",
    mail_off: "本站未开通邮件服务，请联系站长重置密码。",
    unavailable: "服务器繁忙，请稍后再试。",
    internal: "出错了，请重试。",
  },
};

/** What `invalid_input` means for each field. */
const fields = {
  en: {
    token: codes.en.invalid_link,
    content: `A comment needs 1 to ${LIMITS.comment} characters.`,
    guest_name: `Give a name of at most ${LIMITS.nickname} characters.`,
    guest_email: "That is not an e-mail address.",
    username: `A username needs ${username.min} to ${username.max} characters, and no @.`,
    email: `Give an e-mail address of at most ${LIMITS.email} characters.`,
    password: `A password needs ${password.min} to ${password.max} characters.`,
    new_password: `A password needs ${password.min} to ${password.max} characters.`,
    nickname: `A display name has at most ${LIMITS.nickname} characters, and must be visible.`,
    avatar: `A picture needs an http(s) address of at most ${LIMITS.avatar} characters.`,
    bio: `Write at most ${LIMITS.bio} characters about yourself.`,
  },
  zh: {
    token: codes.zh.invalid_link,
    content: `评论需要 1 至 ${LIMITS.comment} 个字。`,
    guest_name: `请填写名字，最多 ${LIMITS.nickname} 个字。`,
    guest_email: "邮箱格式不正确。",
    username: `用户名需要 ${username.min} 至 ${username.max} 个字符，且不能包含 @。`,
    email: `请填写有效的邮箱，最多 ${LIMITS.email} 个字符。`,
    password: `密码需要 ${password.min} 至 ${password.max} 个字符。`,
    new_password: `密码需要 ${password.min} 至 ${password.max} 个字符。`,
    nickname: `昵称最多 ${LIMITS.nickname} 个字，且不能全是不可见字符。`,
    avatar: `头像需要是 http(s) 网址，最多 ${LIMITS.avatar} 个字符。`,
    bio: `简介最多 ${LIMITS.bio} 个字。`,
  },
} satisfies Translations<unknown>;

/** Sentences by error code, or by field for `invalid_input`. */
export type ErrorStrings = Record<string, string>;

/** Every error that the API can answer with. */
export const errorStrings: Translations<ErrorStrings> = {
  en: { ...codes.en, ...fields.en },
  zh: { ...codes.zh, ...fields.zh },
};

const ANYWHERE = ["offline", "internal", "unavailable", "rate_limited", "too_large", "banned"];

/** Only the errors that one island can meet, since its strings are written into every page. */
export function errorsFor(
  lang: UiLang,
  names: (ErrorCode | keyof typeof fields.en)[],
): ErrorStrings {
  return Object.fromEntries([...ANYWHERE, ...names].map((key) => [key, errorStrings[lang][key]]));
}
