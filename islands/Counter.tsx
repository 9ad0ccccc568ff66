import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { IslandTools } from "../common/site.ts";
import { themeStrings } from "../common/strings/theme.ts";

interface Props {
  initialValue?: number | string;
  /** The names of the two buttons. */
  labels?: [decrease: string, increase: string];
}

/** Names the buttons in the site's language. */
export function serverProps(props: Props, { lang }: IslandTools): Props {
  const t = themeStrings(lang);
  return { labels: props.labels ?? [t.decrease, t.increase] };
}

/** A number with a minus and a plus button. */
export default function Counter({ initialValue, labels }: Props): JSX.Element {
  const [count, setCount] = useState(Number(initialValue) || 0);
  const add = (step: number): void => setCount((now) => now + step);
  return (
    <span class="counter">
      <button type="button" aria-label={labels?.[0]} onClick={() => add(-1)}>−</button>
      <output>{count}</output>
      <button type="button" aria-label={labels?.[1]} onClick={() => add(1)}>+</button>
    </span>
  );
}
