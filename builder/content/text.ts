import { Parser } from "htmlparser2";

/** What a body says, without its markup. */
export interface Prose {
  text: string;
  /** The text before `<!--more-->`, or else the opening text. */
  excerpt: string;
  readingMinutes: number;
}

const WORDS_PER_MINUTE = 230;
const CJK_CHARACTERS_PER_MINUTE = 400;
/** In Latin letters. A Chinese character is as wide as two. */
const EXCERPT_WIDTH = 200;

const CJK = /[\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff\u{20000}-\u{3ffff}]+/gu;
const WORD = /[\p{L}\p{N}]\S*/gu;
const BLOCK = /^(p|div|li|h[1-6]|t[dh]|d[dt]|pre|br|blockquote|figcaption|summary|section)$/;
const UNREAD = /^(script|style|template|math|nav|svg)$/;

/** Reads a rendered body as a person would. */
export function readProse(html: string): Prose {
  let [text, paragraphs] = ["", ""];
  let beforeMore: string | undefined;
  const open: { unread: boolean; inParagraph: boolean }[] = [];
  const add = (piece: string): void => {
    const { unread, inParagraph } = open.at(-1) ?? {};
    if (!unread) text += piece;
    if (!unread && inParagraph) paragraphs += piece;
  };
  new Parser({
    onopentag(name, attributes): void {
      const { unread = false, inParagraph = false } = open.at(-1) ?? {};
      const isControl = attributes.class === "copy" || "data-footnote-ref" in attributes ||
        "data-footnote-backref" in attributes;
      open.push({
        unread: unread || isControl || UNREAD.test(name),
        inParagraph: inParagraph || name === "p",
      });
    },
    onclosetag(name): void {
      if (BLOCK.test(name)) add(" ");
      open.pop();
    },
    ontext: add,
    oncomment(comment): void {
      if (comment.trim().toLowerCase() === "more") beforeMore ??= paragraphs.trim() || text;
    },
  }).end(html);
  text = squeeze(text);
  const excerpt = squeeze(beforeMore ?? "") || shorten(squeeze(paragraphs.slice(0, 2000)) || text);
  return { text, excerpt, readingMinutes: readingMinutes(text) };
}

function squeeze(text: string): string {
  return text.replace(/\s{2,}|[^\S ]/g, " ").trim();
}

function readingMinutes(text: string): number {
  let characters = 0;
  const rest = text.replace(CJK, (run) => (characters += run.length, " "));
  const words = rest.match(WORD)?.length ?? 0;
  return Math.max(1, Math.round(words / WORDS_PER_MINUTE + characters / CJK_CHARACTERS_PER_MINUTE));
}

function shorten(text: string): string {
  let [kept, width] = ["", 0];
  for (const character of text) {
    width += character >= "\u2e80" ? 2 : 1;
    if (width > EXCERPT_WIDTH) return `${kept.replace(/[\s,，、;；:：]+[\w'’-]{0,20}$/, "")}…`;
    kept += character;
  }
  return text;
}
