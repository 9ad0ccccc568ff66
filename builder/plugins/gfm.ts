import type { HastPluginEntry, MdastPluginEntry } from "satteri";
import { rangeOf } from "../markdown/source-tree.ts";
import type { Plugin } from "../plugin.ts";

/** Finishes GitHub's extensions: tables that scroll, labelled tasks, and `~` in ranges. */
export function gfm(): Plugin {
  return {
    name: "gfm",
    // `1~2 days, or 3~4` holds no strikethrough. That takes two tildes, as in Hugo and Jekyll.
    mdast: ({ markdown }): MdastPluginEntry =>
      markdown.includes("~") && {
        name: "tildes",
        options: { position: true },
        delete(node, context): void {
          if (markdown.startsWith("~~", rangeOf(node)[0])) return;
          const tilde = { type: "text", value: "~" } as const;
          context.replaceNode(node, [tilde, ...node.children, tilde]);
        },
      },
    hast: ({ markdown, strings }): HastPluginEntry =>
      /\||\[[ xX]\]/.test(markdown) && {
        name: "gfm",
        element: [{
          filter: ["table"],
          visit(node, context): void {
            const properties = { className: ["table-scroll"], tabIndex: 0 };
            context.wrapNode(node, { type: "element", tagName: "div", properties, children: [] });
          },
        }, {
          filter: ["input"],
          visit(node, context): void {
            context.setProperty(
              node,
              "ariaLabel",
              node.properties.checked ? strings.done : strings.notDone,
            );
          },
        }],
      },
  };
}
