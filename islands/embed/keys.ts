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
      // Our forms' shortcuts are called directly, since in Firefox even a copy of a key gets out.
      if (event.type === "keydown" && path[0].getRootNode() !== document) {
        path[0].closest("form")?.onkeydown?.(event as KeyboardEvent);
      }
    }
  }
  for (const type of EVENTS) addEventListener(type, stop, { capture: true });
}
