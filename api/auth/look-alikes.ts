import { nameKey } from "./names.ts";

/** Whether a reader could take one name for the other. */
export function looksLike(one: string, other: string): boolean {
  return nameKey(one) === nameKey(other);
}
