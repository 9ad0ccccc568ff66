import { slug } from "github-slugger";
import type { MdastNode } from "satteri";
import { insertAll, type Insertion, rangeOf } from "../../builder/markdown/source-tree.ts";
import { findNodes } from "./prose.ts";

/** Writes `{#id}` after each heading whose old id is not the one that the builder would give it. */
export function pinAnchors(markdown: string, anchor: (heading: string) => string): string {
  const seen = new Map<string, number>();
  const insertions: Insertion[] = [];
  for (const heading of findNodes(markdown, "heading")) {
    const text = textOf(heading).trim();
    const last = "children" in heading && heading.children.at(-1);
    const base = anchor(text);
    if (!last || !base || /\{\s*[#.][^{}]*\}$/.test(text)) continue;
    const repeats = seen.get(base) ?? 0;
    seen.set(base, repeats + 1);
    const id = repeats ? `${base}-${repeats}` : base;
    if (id !== slug(text) && !/[\s{}]/.test(id)) insertions.push([rangeOf(last)[1], ` {#${id}}`]);
  }
  return insertAll(markdown, insertions);
}

function textOf(node: MdastNode): string {
  if (node.type === "html") return "";
  if ("value" in node) return String(node.value);
  return "children" in node ? node.children.map(textOf).join("") : "";
}
