import { parse as parseToml, TomlError } from "smol-toml";
import { isMap, isScalar, parseDocument, visit } from "yaml";
import { BuildError, lineAt, type Problem } from "../report.ts";

/** A file taken apart. */
export interface FrontMatter {
  /** As the format reads it. */
  data: Record<string, unknown>;
  /** The same, with numbers and dates as they were typed: `1.10` is not `1.1`. */
  literal: Record<string, unknown>;
  /** The text after it, led by blank lines so that line numbers are the file's. */
  body: string;
  warnings: Problem[];
}

type Values = Omit<FrontMatter, "body">;

const OPENING = /^\s*(-{3,}|\+{3})[^\S\n]*\n/;
/** Hexo lets the opening line go. The first key must then be one that only front matter has. */
const BARE_OPENING = /^\s*(?=(title|date|layout|tags|categories|id|uuid|abbrlink) ?:)/i;
const YAML_CLOSING = /^[^\S\n]?(-{3,}|\.{3})[^\S\n]*$/m;
const TOML_CLOSING = /^\+{3}[^\S\n]*$/m;
const LOOKS_LIKE_A_KEY = /^\s*(#.*\n\s*)*["']?[\p{L}\d_-]+["']?\s*[:：=]/u;

/** Splits off YAML or TOML front matter, and reads it. */
export function splitFrontMatter(text: string): FrontMatter {
  const none = { data: {}, literal: {}, body: text, warnings: [] };
  const opening = OPENING.exec(text) ?? BARE_OPENING.exec(text);
  if (!opening) return none;
  const isToml = opening[1] === "+++";
  const start = opening[0].length;
  const closing = (isToml ? TOML_CLOSING : YAML_CLOSING).exec(text.slice(start));
  const blankUpTo = (index: number): string => "\n".repeat(lineAt(text, index) - 1);
  const head = blankUpTo(start) + text.slice(start, closing ? start + closing.index : undefined);
  const isFenced = OPENING.test(text);
  // A post may also open with a rule, or with a line of prose that has a colon in it.
  if (!isToml && head.replace(/#.*/g, "").trim() && !LOOKS_LIKE_A_KEY.test(head)) return none;
  if (!closing && !isFenced) return none;
  if (!closing) {
    const line = lineAt(text, start) - 1;
    throw new BuildError(`The front matter is never closed with ${isToml ? "+++" : "---"}`, {
      line,
    });
  }
  const end = start + closing.index + closing[0].length;
  return { ...isToml ? readToml(head) : readYaml(head), body: blankUpTo(end) + text.slice(end) };
}

function readToml(head: string): Values {
  try {
    // Dates become text, as they are in YAML: one without a zone is not yet a moment.
    const data = JSON.parse(JSON.stringify(parseToml(head)));
    return { data, literal: data, warnings: [] };
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    throw new BuildError(error.message.split("\n")[0], { line: error.line });
  }
}

function readYaml(written: string): Values {
  let head = written;
  let document = parseYaml(head);
  const isSound = isMap(document.contents) && !document.errors.length &&
    !/^[\w-]+: +[*!&]/m.test(head);
  if (!isSound) document = parseYaml(head = repairYaml(written));

  const warnings: Problem[] = [];
  for (const { code, message, pos } of document.errors) {
    const line = lineAt(head, pos[0]);
    if (code !== "DUPLICATE_KEY") throw new BuildError(`Front matter: ${message}`, { line });
    warnings.push({ line, message: "A key is set twice, and the last value is used" });
  }
  if (document.contents && !isMap(document.contents)) {
    throw new BuildError("Front matter must be lines of `key: value`", { line: 2 });
  }
  const data = document.toJS() ?? {};
  visit(document, (_, node) => {
    if (isScalar(node) && typeof node.value === "number") node.value = node.source;
  });
  return { data, literal: document.toJS() ?? {}, warnings };
}

function parseYaml(text: string): ReturnType<typeof parseDocument> {
  return parseDocument(text, { prettyErrors: false, merge: true, logLevel: "silent" });
}

/** Mends what people type and YAML forbids: tabs, a tight or full-width colon, unquoted text. */
function repairYaml(head: string): string {
  return head
    .replace(/^[\t\u00a0\u3000]+/gm, (indent) => "  ".repeat(indent.length))
    .replace(
      /^([\w-]+) *[:：][^\S\n]*(\S.*)$(?=(\n[ \t]+\S)?)/gm,
      (_, key, value: string, goesOn) => {
        const line = `${key}: ${value}`;
        const isList = /^(tags|categories|aliases|authors)$/i.test(key) && /^\[/.test(value);
        const isUnclosed = /^("[^"]*|'[^']*|\[[^\]]*|\{[^}]*)$/.test(value);
        const isAlias = value.startsWith("*") && head.includes(`&${value.slice(1).trim()}`);
        const isText = parseYaml(line).errors.length > 0 || /^([*&]|![^!])/.test(value);
        const quote = isText && !goesOn && !isList && !isUnclosed && !isAlias;
        return quote ? `${key}: ${JSON.stringify(value.trim())}` : line;
      },
    );
}
