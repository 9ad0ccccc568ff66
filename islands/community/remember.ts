/** Keeps a value for `recall`, or forgets it when none is given. */
export function remember(key: string, value?: string): void {
  try {
    if (value === undefined) localStorage.removeItem(`novablog:${key}`);
    else localStorage.setItem(`novablog:${key}`, value);
  } catch {
    // Storage is blocked or full: the page works on, and forgets.
  }
}
