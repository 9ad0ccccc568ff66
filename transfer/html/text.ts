import { Parser } from "htmlparser2";

/** Any `<` but that of a formatting tag. A title such as `Vector<T>` is not markup. */
const LITERAL_BRACKET =
  /<(?!\/?(a|abbr|b|br|cite|code|del|div|em|font|i|img|mark|p|small|span|strong|sub|sup|u)[\s/>])/g;

/** One line of text from a title, name or excerpt, which may hold entities and formatting. */
export function plainText(html: string): string {
  let text = html;
  if (/[<&]/.test(html)) {
    text = "";
    new Parser({
      ontext: (part) => text += part,
      onclosetag: (name) => text += /^(br|div|p)$/.test(name) ? " " : "",
    }).end(html.replace(/<!--.*?-->/gs, "").replace(LITERAL_BRACKET, "&lt;"));
  }
  return text.replace(/[\s\p{Cc}]+/gu, " ").trim();
}
