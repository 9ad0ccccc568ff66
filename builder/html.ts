import { decodeHTMLAttribute } from "entities/decode";
import type { VNode } from "preact";
import { jsxTemplate } from "preact/jsx-runtime";
import { escapeHtml } from "../common/escape-html.ts";

/** A start tag's attributes, with their values unescaped. */
export type Attributes = Record<string, string>;

const ATTRIBUTE = /([^\s"'=<>/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+)))?/g;
const SCRIPT = /<script\b([^>]*)>([^]*?)<\/script\s*>/gi;

/** Finished HTML as a Preact node, with no element around it. */
export function rawHtml(html: string): VNode {
  return jsxTemplate([html]);
}

/** Reads what stands between a start tag's name and its end. */
export function parseAttributes(written: string): Attributes {
  const attributes: Attributes = {};
  for (const [, key, double, single, bare] of written.matchAll(ATTRIBUTE)) {
    attributes[key.toLowerCase()] ??= decodeHTMLAttribute(double ?? single ?? bare ?? "");
  }
  return attributes;
}

/** The start tags with one of the names in `a|b`, but none in a comment or a script. */
export function tagPattern(names: string): RegExp {
  const tag = `<(${names})\\s((?:[^<>"']|"[^"]*"|'[^']*')*)>`;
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
    const changed = await change(parseAttributes(written));
    if (!changed) continue;
    const list = Object.entries(changed).map(([key, value]) => ` ${key}="${escapeHtml(value)}"`);
    result += `${html.slice(position, index)}<${name}${list.join("")}>`;
    position = index + tag.length;
  }
  return result + html.slice(position);
}

/** The scripts that a browser would run, which leaves out data such as JSON-LD. */
export function scriptsIn(html: string): { src?: string; code: string }[] {
  if (!/<script/i.test(html)) return [];
  return [...html.matchAll(SCRIPT)].flatMap(([, written, code]) => {
    const { src, type } = parseAttributes(written);
    return !type || /^(module|importmap)$|script$/i.test(type) ? [{ src, code }] : [];
  });
}
