import type { CSSProperties } from "preact";

/** What authors may pass as `style`: CSS text or an object. */
export type Style = string | CSSProperties;

/** Whether the reader has asked for less motion. */
export function prefersStillness(): boolean {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}
