import type { MdastNode, MdastPluginDefinition } from "satteri";

/** Makes a line break of each line end in a paragraph. */
export const lineBreaks: MdastPluginDefinition = {
  name: "breaks",
  text(node, context): void {
    if (!node.value.includes("\n")) return;
    const before = context.parent(node).children[context.indexOf(node)! - 1];
    // A `<br>` at the end of a line is that line's break.
    const isBroken = before?.type === "html" && /^<br\b/i.test(before.value);
    const lines = (isBroken ? node.value.replace(/^\n/, "") : node.value).split("\n");
    const nodes = lines.flatMap((
      value,
    ): MdastNode[] => [{ type: "break" }, { type: "text", value }]);
    context.replaceNode(node, nodes.slice(1));
  },
};
