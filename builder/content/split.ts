import { BuildError, lineAt } from "../report.ts";

/** A file taken apart. Blank lines lead each part, so that its line numbers are the file's. */
export interface Parts {
  head?: { format: "yaml" | "toml"; text: string };
  body: string;
}

const OPENING = /^\s*(-{3,}|\+{3})[^\S\n]*\n/;
/** Hexo lets the opening line go. The first key must then be one that only front matter has. */
const BARE_OPENING = /^\s*(?=(title|date|layout|tags|categories|id|uuid|abbrlink) ?:)/i;
const YAML_CLOSING = /^[^\S\n]?(-{3,}|\.{3})[^\S\n]*$/m;
const TOML_CLOSING = /^\+{3}[^\S\n]*$/m;
const LOOKS_LIKE_A_KEY = /^\s*(#.*\n\s*)*["']?[\p{L}\d_-]+["']?\s*[:：=]/u;

/** Splits the front matter, if there is any, from the body. */
export function splitFrontMatter(text: string): Parts {
  const fence = OPENING.exec(text);
  const start = (fence ?? BARE_OPENING.exec(text))?.[0].length;
  if (start === undefined) return { body: text };
  const format = fence?.[1] === "+++" ? "toml" : "yaml";
  const closing = (format === "toml" ? TOML_CLOSING : YAML_CLOSING).exec(text.slice(start));
  const head = text.slice(start, closing ? start + closing.index : undefined);

  // A post may also open with a rule, or with a line of prose that has a colon in it.
  const isProse = format === "yaml" && /^\s*[^#\s]/m.test(head) && !LOOKS_LIKE_A_KEY.test(head);
  if (isProse || (!fence && (!closing || /\n\n\S/.test(head)))) return { body: text };
  if (!closing) {
    const line = lineAt(text, start) - 1;
    throw new BuildError(`The front matter is never closed with ${fence![1]}`, { line });
  }
  const end = start + closing.index + closing[0].length;
  const blankUpTo = (index: number): string => "\n".repeat(lineAt(text, index) - 1);
  return {
    head: { format, text: blankUpTo(start) + head },
    body: blankUpTo(end) + text.slice(end),
  };
}
