import type { JSX } from "preact";
import type { IslandTools } from "../common/site.ts";
import { themeStrings } from "../common/strings/theme.ts";
import { Flipper } from "./content/Flipper.tsx";

interface Props {
  latex: string;
  displayMode?: boolean;
  className?: string;
}

interface Rendered {
  html: string;
  hints: [front: string, back: string];
}

/** Typesets the formula during the build, so that no KaTeX script reaches the browser. */
export function serverProps(
  { latex, displayMode = true }: Props,
  tools: IslandTools,
): Rendered {
  const t = themeStrings(tools.lang);
  return { html: tools.renderMath(latex, displayMode), hints: [t.showSource, t.showFormula] };
}

/** A formula that turns over to show its source. Without `displayMode` it sits in a line of text. */
export default function MathFlipCard(props: Props & Partial<Rendered>): JSX.Element {
  const { latex, displayMode = true, className = "", html = "", hints } = props;
  const hint = (side: 0 | 1): JSX.Element => (
    <small class={displayMode ? undefined : "sr-only"}>{hints?.[side]}</small>
  );
  return (
    <Flipper class={displayMode ? className : `math-inline ${className}`}>
      <span class="math-face">
        <span dangerouslySetInnerHTML={{ __html: html }} /> {hint(0)}
      </span>
      <span class="math-face">
        <code>{latex}</code> {hint(1)}
      </span>
    </Flipper>
  );
}
