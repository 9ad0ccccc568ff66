import { cloneElement, type JSX, type VNode } from "preact";
import { useState } from "preact/hooks";

interface Props {
  class?: string;
  children: [front: VNode, back: VNode];
}

/** A button with two faces that turns over when pressed. */
export function Flipper({ class: extra = "", children: [front, back] }: Props): JSX.Element {
  const [flipped, setFlipped] = useState(false);

  function flip(event: MouseEvent & { currentTarget: HTMLElement }): void {
    const selection = getSelection();
    // The end of a drag that selected text on the card is a click too.
    const selecting = event.detail === 1 && selection?.type === "Range" &&
      event.currentTarget.contains(selection.anchorNode);
    if (!selecting) setFlipped((now) => !now);
  }

  return (
    <button type="button" class={`flipper ${extra}`} aria-pressed={flipped} onClick={flip}>
      {cloneElement(front, { "aria-hidden": flipped })}
      {cloneElement(back, { "aria-hidden": !flipped })}
    </button>
  );
}
