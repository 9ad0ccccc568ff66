import { BuildError, lineAt } from "../report.ts";

/** A file taken apart. Blank lines lead each part, so that its line numbers are the file's. */
export interface Parts {
  head?: { format: "yaml" | "toml"; text: string };
  body: string;
}

const OPENING = /^\s*(-{3,}|\+{3}|;{3})(yaml|toml|json)?[^\S\n]*\n/;
/** Hexo lets the opening line go. The first key must then be one that only front matter has. */
const BARE_OPENING = /^\s*(?=(title|date|layout|tags|categories|id|uuid|abbrlink) ?:)/i;
const YAML_CLOSING = /^[^\S\n]?(-{3,}|\.{3}|;{3})[^\S\n]*$/m;
const TOML_CLOSING = /^\+{3}[^\S\n]*$/m;
const LOOKS_LIKE_A_KEY = /^\s*(#.*\n\s*)*["']?[\p{L}\d_-]+["']?\s*[:：=]/u;
/** Whatever comes first, a block with one of these is front matter and must not be shown. */
const KNOWN_KEY = /^\s*["']?(title|date|tags|draft|published|password|expiry_?date)["']?\s*:/im;
const JSON_OPENING = /^\s*\{\s*"[^"\n]+"\s*:/;
/** Hexo's JSON has no braces, and `;;;` after it. */
const BARE_JSON = /^(\s*;;;)?(\s*"[^"\n]+"\s*:[^]*?)^;;;[^\S\n]*$/m;

/** Splits the front matter, if there is any, from the body. */
export function splitFrontMatter(text: string): Parts {
  const json = splitJson(text);
  if (json) return json;
  const fence = OPENING.exec(text);
  const start = (fence ?? BARE_OPENING.exec(text))?.[0].length;
  if (start === undefined) return { body: text };
  const format = fence?.[1] === "+++" || fence?.[2] === "toml" ? "toml" : "yaml";
  const closing = (fence?.[1] === "+++" ? TOML_CLOSING : YAML_CLOSING).exec(text.slice(start));
  const head = text.slice(start, closing ? start + closing.index : undefined);

  // A post may also open with a rule, or with a line of prose that has a colon in it.
  const isProse = format === "yaml" && /^\s*[^#\s]/m.test(head) && !LOOKS_LIKE_A_KEY.test(head) &&
    !(closing && KNOWN_KEY.test(head.split(/\n\n(?=\S)/)[0]));
  if (isProse || (!fence && (!closing || /\n\n\S/.test(head)))) return { body: text };
  if (!closing) {
    const line = lineAt(text, start) - 1;
    throw new BuildError(`The front matter is never closed with ${fence![1]}`, { line });
  }
  const end = start + closing.index + closing[0].length;
  return {
    head: { format, text: blankUpTo(text, start) + head },
    body: blankUpTo(text, end) + text.slice(end),
  };
}

/** JSON is read as the YAML that it also is, which forgives a last comma. */
function splitJson(text: string): Parts | undefined {
  const parts = (head: string, end: number): Parts => ({
    head: { format: "yaml", text: head },
    body: blankUpTo(text, end) + text.slice(end),
  });
  const bare = /^\s*[;"]/.test(text) && BARE_JSON.exec(text);
  if (bare && bare.index === 0) return parts(`{${bare[2]}}`, bare[0].length);
  if (!JSON_OPENING.test(text)) return undefined;
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\\n]|\\.)*"|[{}]/g)) {
    depth += Number(token === "{") - Number(token === "}");
    if (!depth) return parts(text.slice(0, index + 1), index + 1);
  }
  const line = lineAt(text, text.indexOf("{"));
  throw new BuildError("The front matter is never closed with }", { line });
}

function blankUpTo(text: string, index: number): string {
  return "\n".repeat(lineAt(text, index) - 1);
}
