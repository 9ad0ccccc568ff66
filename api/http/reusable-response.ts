import { brotliCompressSync, constants, gzipSync } from "node:zlib";

type Encoding = "br" | "gzip" | "identity";
type Bytes = Uint8Array<ArrayBuffer>;

/** Below this, compressing saves less than its header costs. */
const MIN_COMPRESSED_BYTES = 256;
const COMPRESSIBLE = /^text\/|json|xml|wasm|^font\/[ot]tf/;

function accepts(header: string, encoding: Encoding): boolean {
  const at = header.indexOf(encoding);
  return at >= 0 && !/^\s*;\s*q=0(\.0*)?\s*(,|$)/.test(header.slice(at + encoding.length));
}

function encode(bytes: Bytes, encoding: Encoding): Bytes {
  if (encoding === "identity") return bytes;
  // A window of 16 bits or less is a hundred times slower in Deno's encoder; 22 takes megabytes.
  return encoding === "gzip" ? gzipSync(bytes) : brotliCompressSync(bytes, {
    params: { [constants.BROTLI_PARAM_QUALITY]: 5, [constants.BROTLI_PARAM_LGWIN]: 17 },
  });
}

/** About the memory that a `ReusableResponse` of so many bytes holds, for bounding a cache. */
export function weightOf(size: number): number {
  return 2000 + Math.ceil(size * 1.5);
}

/**
 * An answer that is sent many times. It is compressed once for each encoding, and then cloned,
 * because Deno takes longer to check a new response's headers than to send it.
 */
export class ReusableResponse {
  readonly #made: Partial<Record<Encoding, Response>> = {};
  readonly #compressible: boolean;

  constructor(
    readonly bytes: Bytes,
    private readonly headers: Record<string, string>,
    private readonly preferred: Encoding[],
  ) {
    this.#compressible = bytes.length >= MIN_COMPRESSED_BYTES &&
      COMPRESSIBLE.test(headers["Content-Type"]);
  }

  /** The answer in the best encoding that the request allows. */
  for(request: Request): Response {
    const allowed = this.#compressible && request.headers.get("accept-encoding") || "";
    const encoding = this.preferred.find((each) => accepts(allowed, each)) ?? "identity";
    return (this.#made[encoding] ??= this.#make(encoding)).clone();
  }

  #make(encoding: Encoding): Response {
    const headers = { ...this.headers };
    if (this.#compressible) headers["Vary"] = "Accept-Encoding";
    if (encoding !== "identity") {
      headers["Content-Encoding"] = encoding;
      // Validators and ranges are of the plain bytes.
      if (headers["ETag"]) headers["ETag"] = `W/${headers["ETag"]}`;
      delete headers["Accept-Ranges"];
    }
    return new Response(encode(this.bytes, encoding), { headers });
  }
}
