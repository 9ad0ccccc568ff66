import { COMMON } from "./common.ts";
import type { Syntax } from "./convert.ts";
import { block, dedent } from "./markup.ts";

const PATTERN =
  /\{(?<left>[{%])\/\*(?<shown>[^]*?)\*\/(?<right>[}%])\}|\{%-?\s*(?<end>end)\s*-?%\}|\{[{%]-?\s*(?<name>\w+)\((?<text>(?:"[^"]*"|[^"{}])*?)\)\s*-?[}%]\}/g;

/** The shortcodes of Zola's manual, and those of Serene, tabi and Abridge. */
export const zolaTags: Syntax = {
  pattern: PATTERN,
  other: ({ groups }) => `{${groups!.left}${groups!.shown}${groups!.right}}`,
  opens: (written) => written.startsWith("{%"),
  converters: {
    ...COMMON,
    codeblock: ({ named: { name }, inner }) =>
      inner &&
      block(
        dedent(inner).replace(/^(`{3,})([\w+-]*)(.*)/, (line, fence, language, rest) => {
          if (!name || name === language) return line;
          return `${fence}${language || "text"}${rest},name=${name.replace(/[\s,]+/g, "_")}`;
        }),
      ),
  },
};
