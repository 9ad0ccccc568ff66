import { parseDocument } from "htmlparser2";

export type Node = ReturnType<typeof parseDocument>["children"][number];
export type Element = Extract<Node, { attribs: unknown }>;
type Text = Extract<Node, { nodeType: 3 }>;

const names = (list: string): Set<string> => new Set(list.split(" "));

const BLOCKS = names(
  "address article aside audio blockquote body canvas caption center dd details dir div dl dt fieldset " +
    "figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr html li main menu nav " +
    "noscript ol output p pre section summary table tbody td tfoot th thead tr ul",
);

/** Elements that show something although they hold no text. */
const OBJECTS = names("audio br embed hr iframe img input video wbr");

export const isElement = (node: Node | null): node is Element => !!node && "attribs" in node;
export const isText = (node: Node): node is Text => node.nodeType === 3;
export const isBlock = ({ name }: Element): boolean => BLOCKS.has(name);
export const isObject = ({ name }: Element): boolean => OBJECTS.has(name);

/** Whether `node` lies in an element whose name matches. */
export function isWithin(node: Element, name: RegExp): boolean {
  const { parent } = node;
  return isElement(parent as Node) &&
    (name.test((parent as Element).name) || isWithin(parent as Element, name));
}

/** The elements below `node` whose name matches, in the document's order. */
export function descendants(node: Element, name: RegExp): Element[] {
  return node.children.filter(isElement).flatMap((
    child,
  ) => [...name.test(child.name) ? [child] : [], ...descendants(child, name)]);
}

/** All the text in a node. A `<br>` is a new line. */
export function textIn(node: Node | null): string {
  if (!isElement(node)) return node && isText(node) ? node.data : "";
  return node.name === "br" ? "\n" : node.children.map(textIn).join("");
}

/** Takes out the items that the parser left inside an item, after an unclosed tag such as `<p>`. */
function takeStrayItems(node: Element): Element[] {
  const items: Element[] = [];
  node.children = node.children.filter((child) => {
    if (!isElement(child) || /^[ou]l$/.test(child.name)) return true;
    if (child.name === "li") items.push(child);
    items.push(...takeStrayItems(child));
    return child.name !== "li";
  });
  return items;
}

function mendList(list: Element): void {
  list.children = list.children.flatMap((child) =>
    isElement(child) && child.name === "li" ? [child, ...takeStrayItems(child)] : [child]
  );
  list.children.forEach((child, at, all) => {
    Object.assign(child, { parent: list, prev: all[at - 1] ?? null, next: all[at + 1] ?? null });
  });
}

/** Parses HTML, and leaves only the spaces that a browser would show. */
export function parseHtml(html: string): Node[] {
  /** The text just before this point on its line; null after an image or the like. */
  let last: Text | null | undefined;
  function endLine(): void {
    if (last?.data.endsWith(" ")) last.data = last.data.slice(0, -1);
    last = undefined;
  }
  function visit(node: Node): void {
    if (isText(node)) {
      const text = node.data.replace(/[\t\r\n][ \t\r\n]*| [ \t\r\n]+/g, " ");
      const spaced = last === undefined || last?.data.endsWith(" ");
      node.data = spaced && text[0] === " " ? text.slice(1) : text;
      if (node.data) last = node;
    } else if (isElement(node)) {
      if (/^[ou]l$/.test(node.name)) mendList(node);
      const breaks = isBlock(node) || node.name === "br";
      if (breaks) endLine();
      if (node.name !== "pre") node.children.forEach(visit);
      if (breaks) endLine();
      else if (isObject(node)) last = null;
    }
  }
  const { children } = parseDocument(html);
  children.forEach(visit);
  endLine();
  return children;
}
