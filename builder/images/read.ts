import { Buffer } from "node:buffer";
import { join } from "node:path";
import type { Sharp, SharpOptions } from "sharp";
import { digest, listFiles } from "../files.ts";

let version: string | undefined;
let shared = Buffer.alloc(0);

/** For cache keys. Encoding is slow, so its results outlive changes to all but sharp and this folder. */
export function encoderVersion(): string {
  const folder = import.meta.dirname!;
  return version ??= digest(
    import.meta.resolve("sharp").replace(/.*node_modules\/\.deno/, "") +
      listFiles(folder).map((name) => Deno.readTextFileSync(join(folder, name))).join(""),
  );
}

/** Opens a picture, upright. */
export async function openImage(
  input: string | Uint8Array,
  options?: SharpOptions,
): Promise<Sharp> {
  const { default: sharp } = await import("sharp");
  // Its cache knows files by name, and would go on showing one that has been replaced.
  sharp.cache(false);
  return sharp(input, { autoOrient: true, failOn: "error", ...options });
}

/**
 * A file's bytes, good until the next call. One buffer serves all, since the garbage collector is
 * slow to free hundreds of photos.
 */
export function borrowBytes(path: string): Buffer {
  using file = Deno.openSync(path);
  const { size } = file.statSync();
  if (size > shared.length) shared = Buffer.alloc(Math.ceil(size * 1.25));
  let length = 0;
  for (let read; length < size && (read = file.readSync(shared.subarray(length, size)));) {
    length += read;
  }
  return shared.subarray(0, length);
}
