import { brotliCompressSync, constants, gzipSync } from "node:zlib";
import { countGarbage } from "./garbage.ts";

export type Encoding = "br" | "gzip";
export type Bytes = Uint8Array<ArrayBuffer>;

/** Below this, compressing saves less than its header costs. */
const MIN_COMPRESSED_BYTES = 256;
const COMPRESSIBLE = /^text\/|json|xml|wasm|^font\/[ot]tf/;

/** Whether a body of this type and size is worth compressing. */
export function isCompressible(type: string, size: number): boolean {
  return size >= MIN_COMPRESSED_BYTES && COMPRESSIBLE.test(type);
}

function accepts(header: string, encoding: Encoding): boolean {
  const at = header.indexOf(encoding);
  if (at < 0) return false;
  const end = at + encoding.length;
  return end === header.length || !/^\s*;\s*q=0(\.0*)?\s*(,|$)/.test(header.slice(end));
}

/** The first of `preferred` that an `Accept-Encoding` header allows. */
export function chooseEncoding(header: string | null, preferred: Encoding[]): Encoding | undefined {
  return header ? preferred.find((each) => accepts(header, each)) : undefined;
}

/** Compresses well for bytes that are kept, or `quickly` for those that are sent about once. */
export function encode(bytes: Bytes, encoding: Encoding, quickly = false): Bytes {
  countGarbage(2 * bytes.length + constants.Z_DEFAULT_CHUNK);
  if (encoding === "gzip") return gzipSync(bytes, { level: quickly ? 1 : 6 });
  // A window of 16 bits or less is a hundred times slower in Deno's encoder; 22 takes megabytes.
  return brotliCompressSync(bytes, {
    params: {
      [constants.BROTLI_PARAM_QUALITY]: quickly ? 1 : 5,
      [constants.BROTLI_PARAM_LGWIN]: 17,
    },
  });
}
