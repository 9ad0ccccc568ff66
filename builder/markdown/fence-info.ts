/** What the first line of a code fence asks for. */
export interface FenceInfo {
  language: string;
  title?: string;
  /** Ranges of lines, counted from the block's first. */
  marked: [first: number, last: number][];
  /** The number of the first line, when numbers are shown. */
  firstNumber?: number;
}

const TITLE =
  /\b(?:title|filename|file|name)=(?:"([^"]*)"|'([^']*)'|([^\s,}]+))|^[\w+#-]+:(?!(?:no-)?line-numbers)([^\s{]+)|(?<=^\S+ +)\[([^\]]+)\]/;
const MARKED = /\{([\d\s,-]+)\}|\bhl_lines\s*=\s*(\[[^\]]*\]|"[^"]*"|[\d -]+)/g;
const NUMBERS =
  /(?<![\w-])(?:showLineNumbers|linenos|line-numbers|linenums)\b(?!\s*=\s*"?false)(?:[={]"?(\d+)\}?)?/i;
const FIRST_NUMBER = /\b(?:linenostart|startLineNumber)\s*=\s*(\d+)/;

/** Reads `js title="a.js" {2,4-6} showLineNumbers`, and the spellings of Hugo, Zola and VitePress. */
export function readFenceInfo(info: string): FenceInfo {
  const name = /^\{?\.?([\w+#-]+)(?![\w+#=-])/.exec(info)?.[1].toLowerCase() ?? "";
  const language = name === "golang" ? "go" : /^\{\d/.test(info) ? "" : name;
  const title = TITLE.exec(info);
  const options = title ? info.replace(title[0], " ") : info;
  const numbers = NUMBERS.exec(options);
  const marked = [...options.replace(NUMBERS, "").matchAll(MARKED)]
    .flatMap(([list]) => [...list.matchAll(/(\d+)(?:-(\d+))?/g)])
    .map(([, first, last = first]): [number, number] => [Number(first), Number(last)]);
  return {
    language,
    title: title?.slice(1).find(Boolean),
    marked,
    firstNumber: numbers ? Number(numbers[1] ?? FIRST_NUMBER.exec(options)?.[1] ?? 1) : undefined,
  };
}
