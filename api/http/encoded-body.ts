import { brotliCompressSync, constants, gzipSync } from "node:zlib";

export type Encoding = "br" | "gzip" | "identity";

type Bytes = Uint8Array<ArrayBuffer>;

/** Below this, compressing saves less than its header costs. */
const MIN_COMPRESSED_BYTES = 256;

function accepts(header: string, encoding: Encoding): boolean {
  const at = header.indexOf(encoding);
  return at >= 0 && !/^\s*;\s*q=0(\.0*)?\s*(,|$)/.test(header.slice(at + encoding.length));
}

function compress(bytes: Bytes, encoding: "br" | "gzip"): Bytes {
  const packed = encoding === "gzip" ? gzipSync(bytes) : brotliCompressSync(bytes, {
    params: { [constants.BROTLI_PARAM_QUALITY]: 5, [constants.BROTLI_PARAM_LGWIN]: 18 },
  });
  // A copy, because the result is a view that keeps a larger buffer alive.
  return new Uint8Array(packed);
}

/** A body that is sent many times and compressed once for each encoding. */
export class EncodedBody {
  readonly #variants: Partial<Record<Encoding, Bytes>> & { identity: Bytes };

  constructor(bytes: Bytes, private readonly compressible = true) {
    this.#variants = { identity: bytes };
  }

  /** About the bytes that it holds once compressed, for bounding a cache. */
  get size(): number {
    return Math.ceil(this.#variants.identity.length * 1.5) + 1;
  }

  /** The best encoding that an `Accept-Encoding` header allows. */
  encodingFor(header: string | null | undefined): Encoding {
    if (!header || !this.compressible || this.#variants.identity.length < MIN_COMPRESSED_BYTES) {
      return "identity";
    }
    return accepts(header, "br") ? "br" : accepts(header, "gzip") ? "gzip" : "identity";
  }

  bytes(encoding: Encoding): Bytes {
    if (encoding === "identity") return this.#variants.identity;
    return this.#variants[encoding] ??= compress(this.#variants.identity, encoding);
  }
}
