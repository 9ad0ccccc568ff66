/** Like `Deno.statSync`, with nothing for a path that cannot be reached. */
export function stat(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}
