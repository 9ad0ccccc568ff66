import { transformerNotationDiff, transformerNotationHighlight } from "@shikijs/transformers";
import type { ShikiTransformer } from "shiki";
import type { FenceInfo } from "./fence-info.ts";

/** Elements that say what a line is where there is no stylesheet, as in a feed. */
const ELEMENTS = { highlighted: "mark", add: "ins", remove: "del" };

/** Shiki's transformers for a block whose lines are marked or numbered. */
export function lineTransformers({ marked, firstNumber }: FenceInfo): ShikiTransformer[] {
  return [transformerNotationHighlight(), transformerNotationDiff(), {
    line(line, number): void {
      if (marked.some(([first, last]) => number >= first && number <= last)) {
        this.addClassToHast(line, "highlighted");
      }
    },
    // By now the lines that were only a `[!code]` comment are gone.
    code({ children }): void {
      for (const [index, line] of children.filter((child) => child.type === "element").entries()) {
        const classes = [line.properties.class].flat();
        line.tagName = Object.entries(ELEMENTS).find(([name]) => classes.includes(name))?.[1] ??
          "span";
        if (firstNumber !== undefined) line.properties["data-line"] = firstNumber + index;
      }
    },
  }];
}
