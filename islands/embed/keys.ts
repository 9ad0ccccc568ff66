const EVENTS = ["keydown", "keypress", "keyup", "paste", "copy", "cut"];

/**
 * Keeps the page's hotkeys from what a reader types in an `element`, whose shadow root hides the
 * field from them. Events stop at the window, ahead of capturing listeners; the browser still
 * types, submits and moves the focus.
 */
export function keepTypingFromHost(element: string): void {
  function stop(event: Event): void {
    const path = event.composedPath() as Element[];
    if (!path.some((node) => node.localName === element)) return;
    const presses = [" ", "Enter"].includes((event as KeyboardEvent).key);
    if (presses || path[0].closest("input, textarea, select, dialog")) {
      event.stopImmediatePropagation();
      if (event.type === "keydown") repeatInside(event as KeyboardEvent, path[0]);
    }
  }
  for (const type of EVENTS) addEventListener(type, stop, { capture: true });
}

/** Our own shortcuts get a copy of the key, which does not leave the shadow root. */
function repeatInside(event: KeyboardEvent, target: Element): void {
  if (!(target.getRootNode() instanceof ShadowRoot)) return;
  const { key, keyCode, ctrlKey, metaKey, shiftKey, altKey, repeat, isComposing } = event;
  const pressed = { key, keyCode, ctrlKey, metaKey, shiftKey, altKey, repeat, isComposing };
  const copy = new KeyboardEvent(event.type, { ...pressed, bubbles: true, cancelable: true });
  if (!target.dispatchEvent(copy)) event.preventDefault();
}
