import { lineAt } from "../../../builder/report.ts";
import type { Conversion } from "../old-site.ts";
import { findCode, matchInProse } from "../prose.ts";

/** A shortcode or a template tag. */
export interface Tag {
  name: string;
  /** All that follows the name. */
  text: string;
  /** The arguments that have no name, without their quotes. */
  words: string[];
  named: Record<string, string | undefined>;
  /** What lies between it and its end, converted. Absent if it has no end. */
  inner?: string;
  /** The same, as it was written. */
  raw?: string;
}

/** Gives a tag's Markdown, or nothing if it cannot. A block starts and ends with a line break. */
export type Converter = (tag: Tag, conversion: Conversion) => string | undefined;

/** How a generator writes its tags. */
export interface Syntax {
  /** Finds a tag, with the groups `name`, `text`, and `end` if it closes another. */
  pattern: RegExp;
  converters: Record<string, Converter>;
  /** Gives the Markdown of a match that has no `name`, such as a comment or a variable. */
  other(match: RegExpExecArray, conversion: Conversion): string | undefined;
  /** Whether code is safe from tags. */
  skipsCode?: boolean;
  /** More tags whose content is not searched for others. */
  verbatim?: string[];
  /** Whether a tag can have an end, where the syntax tells. */
  opens?(written: string): boolean;
}

/** Tags whose content is not searched for others. */
const VERBATIM = ["raw", "comment", "verbatim"];
const LOGIC = ["for", "if", "unless", "case"];
const ARGUMENT = /(?:([\w-]+)\s*=\s*)?(?:"((?:\\.|[^"\\])*)"|'([^']*)'|`([^`]*)`|(\S+))/g;

/** Converts the tags of a page. One that cannot be converted stays as text, and is reported. */
export function convertTags(conversion: Conversion, syntax: Syntax): string {
  const { page: { body, source }, folder } = conversion;
  const isCode = findCode(body);
  const matches = syntax.skipsCode
    ? matchInProse(body, syntax.pattern, findCode(body, { indented: false }))
    : [...body.matchAll(syntax.pattern)];
  const verbatim = [...VERBATIM, ...syntax.verbatim ?? []];
  const ends = pairUp(matches, syntax, verbatim);

  function keep({ 0: written, index }: RegExpExecArray): string {
    const detail = written.replace(/\s+/g, " ").slice(0, 80);
    if (!isCode(index)) folder.report(source, "Not converted", detail, lineAt(body, index));
    return written;
  }

  /** Converts the text from `start` to `stop`, whose first tag is number `first`. */
  function convert(start: number, stop: number, first: number): string {
    let result = "";
    for (let at = first; at < matches.length && matches[at].index < stop; at++) {
      const match = matches[at];
      const { name, text = "", end } = match.groups!;
      const closing = ends.has(at) ? matches[ends.get(at)!] : undefined;
      const margin = /^[ \t>]*/.exec(body.slice(body.lastIndexOf("\n", match.index) + 1))![0];
      const tag: Tag = { name: name?.toLowerCase(), text: text.trim(), ...parseArguments(text) };
      let inner = "";
      const reported = folder.problems.length;
      if (closing) {
        const raw = body.slice(endOf(match), closing.index);
        inner = verbatim.includes(name) ? raw : convert(endOf(match), closing.index, at + 1);
        [tag.raw, tag.inner] = [raw, inner].map((part) => part.replaceAll(`\n${margin}`, "\n"));
      }
      const known = !end && Object.hasOwn(syntax.converters, tag.name);
      const made = name === undefined && !end
        ? syntax.other(match, conversion)
        : known
        ? syntax.converters[tag.name](tag, conversion)
        : undefined;
      // A loop or a condition is one thing to mend, whatever it holds.
      if (made === undefined && LOGIC.includes(name)) folder.problems.length = reported;
      result += body.slice(start, match.index);
      result += made?.replaceAll("\n", `\n${margin}`) ?? keep(match) + inner + (closing?.[0] ?? "");
      start = endOf(closing ?? match);
      at = ends.get(at) ?? at;
    }
    return result + body.slice(start, stop);
  }
  return convert(0, body.length, 0);
}

function endOf(match: RegExpExecArray): number {
  return match.index + match[0].length;
}

/** Finds the end of each tag that has one. Both are given by their place in the list. */
function pairUp(
  matches: RegExpExecArray[],
  { opens }: Syntax,
  verbatim: string[],
): Map<number, number> {
  const ends = new Map<number, number>();
  const open: number[] = [];
  const nameAt = (at: number): string => matches[at].groups!.name;
  for (const [at, { 0: written, groups }] of matches.entries()) {
    const { name, end } = groups!;
    const within = open.map(nameAt).find((one) => verbatim.includes(one));
    if (within && !(end && name === within)) continue;
    if (end) {
      // Zola's `{% end %}` names nothing, and closes the nearest.
      const depth = open.findLastIndex((one) => !name || nameAt(one) === name);
      if (depth >= 0) ends.set(open.splice(depth)[0], at);
    } else if (name && (opens?.(written) ?? true)) open.push(at);
  }
  return ends;
}

function parseArguments(text: string): Pick<Tag, "words" | "named"> {
  const tag: Pick<Tag, "words" | "named"> = { words: [], named: {} };
  for (const [written, key, double, single, backtick, bare] of text.matchAll(ARGUMENT)) {
    const value = double?.replace(/\\(["\\])/g, "$1") ?? single ?? backtick ?? bare;
    if (key) tag.named[key.toLowerCase()] = bare?.replace(/,$/, "") ?? value;
    else if (written !== ",") tag.words.push(value);
  }
  return tag;
}
