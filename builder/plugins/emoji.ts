import type { HastNode, HastPluginEntry } from "satteri";
import { hasOutsideFences } from "../markdown/source-tree.ts";
import type { Plugin } from "../plugin.ts";

/** One or more names that stand by themselves, unlike the middle of `10:100:20` or `a::b::c`. */
const NAMES = /(?<![\w:/]):[+-]?[a-z\d][\w-]*:(?::[+-]?[a-z\d][\w-]*:)*(?![\w:])/g;

const CODE_TAG = /<\/?(code|kbd|pre|samp|tt)\b/gi;

let library: Promise<typeof import("gemoji")> | undefined;

/** Turns GitHub's `:names:` into emoji. A heading keeps the anchor that its name gave it. */
export function emoji(): Plugin {
  return {
    name: "emoji",
    hast({ markdown, outline }): HastPluginEntry {
      if (!hasOutsideFences(markdown, NAMES)) return false;
      let known: Record<string, string>;
      const convert = (text: string): string =>
        text.replace(
          NAMES,
          (run) =>
            run.replace(/:([^:]+):/g, (written, name) =>
              Object.hasOwn(known, name) && !markdown.includes(`\\${written}`)
                ? known[name]
                : written),
        );
      return {
        name: "emoji",
        async before(): Promise<void> {
          known = (await (library ??= import("gemoji"))).nameToEmoji;
          outline.title &&= convert(outline.title);
          for (const heading of outline.headings) heading.text = convert(heading.text);
        },
        text(node, context): void {
          const value = convert(node.value);
          if (value === node.value) return;
          const parent = context.parent(node);
          if (isCode(parent, parent.children.slice(0, context.indexOf(node)))) return;
          context.replaceNode(node, { type: "text", value });
        },
      };
    },
  };
}

/** Whether a text is in code, also in code whose tags are raw HTML among the nodes `before` it. */
function isCode(parent: HastNode, before: readonly HastNode[]): boolean {
  if (parent.type === "element" && parent.tagName === "code") return true;
  const tags = before.flatMap((node) =>
    node.type === "raw" ? node.value.match(CODE_TAG) ?? [] : []
  );
  return tags.filter((tag) => tag[1] !== "/").length > tags.length / 2;
}
