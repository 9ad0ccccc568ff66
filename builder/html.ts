import type { VNode } from "preact";
import { jsxTemplate } from "preact/jsx-runtime";
import { htmlToHast } from "satteri";

/** A start tag's attributes, with their values unescaped. */
export type Attributes = Record<string, string>;

const ATTRIBUTE = /([^\s"'=<>/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+)))?/g;
const SCRIPT = /<script\b([^>]*)>([^]*?)<\/script\s*>/gi;

/** Makes text safe between tags and in a double-quoted attribute, in HTML and in XML. */
export function escapeHtml(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;")
    .replaceAll('"', "&quot;");
}

/** Finished HTML as a Preact node, with no element around it. */
export function rawHtml(html: string): VNode {
  return jsxTemplate([html]);
}

function unescapeAttribute(value: string): string {
  if (!value.includes("&")) return value;
  const tree = htmlToHast(`<i title="${value.replaceAll('"', "&quot;")}">`, { fragment: true });
  const [element] = tree.type === "root" ? tree.children : [];
  return element?.type === "element" ? String(element.properties.title) : value;
}

/** The start tags with one of the given names, but none in a comment or a script. */
export function tagPattern(...names: string[]): RegExp {
  const tag = `<(${names.join("|")})\\s((?:[^<>"']|"[^"]*"|'[^']*')*)>`;
  return new RegExp(`<!--[^]*?-->|<script>[^]*?</script>|${tag}`, "gi");
}

/** Rewrites each tag that a `tagPattern` finds and for which `change` gives new attributes. */
export async function rewriteTags(
  html: string,
  pattern: RegExp,
  change: (attributes: Attributes) => Attributes | undefined | Promise<Attributes | undefined>,
): Promise<string> {
  let [result, position] = ["", 0];
  for (const { 0: tag, 1: name, 2: written, index } of html.matchAll(pattern)) {
    if (!name) continue;
    const attributes: Attributes = {};
    for (const [, key, double, single, bare] of written.matchAll(ATTRIBUTE)) {
      attributes[key.toLowerCase()] ??= unescapeAttribute(double ?? single ?? bare ?? "");
    }
    const changed = await change(attributes);
    if (!changed) continue;
    const list = Object.entries(changed).map(([key, value]) => ` ${key}="${escapeHtml(value)}"`);
    result += `${html.slice(position, index)}<${name}${list.join("")}>`;
    position = index + tag.length;
  }
  return result + html.slice(position);
}

/** The scripts that a browser would run: the code of each, or nothing for one with a `src`. */
export function scriptsIn(html: string): string[] {
  return [...html.matchAll(SCRIPT)]
    .filter(([, attributes]) =>
      !/\btype=["']?(?!module|importmap|\w+\/javascript)\w/i.test(attributes)
    )
    .map(([, , code]) => code);
}
