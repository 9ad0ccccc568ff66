import { LRUCache } from "lru-cache";
import { chooseEncoding, type Encoding, isCompressible } from "../../api/http/encoding.ts";
import { ReusableResponse } from "../../api/http/reusable-response.ts";
import { NO_SNIFF } from "../../api/http/security-headers.ts";
import type { Build } from "./build.ts";
import type { CompressedCopies } from "./compressed.ts";
import { isLarge, readWhole, type StaticFile } from "./folder.ts";
import { headersFor } from "./headers.ts";
import { type Range, rangeOf, streamFile, streamPieces } from "./ranges.ts";

export type Answer = Response | Promise<Response>;

/** The most text that is compressed ahead. Its copy passes through memory once. */
const MAX_COMPRESSED_BYTES = 32 * 1024 * 1024;

/** A stalled reader holds all that was sent in one piece, so a photo is streamed. */
const MAX_UNSTREAMED_BYTES = 64 * 1024;

const BUSY_BYTES = 2 * 1024 * 1024;

/** A file is busy if it is sent twice within so many answers. A crawl makes none busy. */
const BUSY_GAP = 100;

const REFUSAL = { ...NO_SNIFF, "Cache-Control": "no-store" };

const FOR_SMALL: Encoding[] = ["br", "gzip"];
const FOR_LARGE: Encoding[] = ["gzip"];

let answers = 0;

/** Sends the files of one build, honouring encodings, validators and ranges. */
export class Responder {
  readonly #busy = new LRUCache<StaticFile, Partial<Record<Encoding | "plain", ReusableResponse>>>({
    maxSize: BUSY_BYTES,
    sizeCalculation: (made) => Object.values(made).reduce((sum, { weight }) => sum + weight, 0),
  });

  constructor(private readonly build: Build, private readonly copies: CompressedCopies) {}

  respond(request: Request, file: StaticFile): Answer {
    const known = request.headers.get("if-none-match");
    const asked = request.headers.get("range");
    if (!known && !asked) return this.whole(request, file);
    const etag = `"${file.hash}"`;
    if (known && (known === "*" || known.includes(etag))) {
      const ETag = known.includes(`W/${etag}`) ? `W/${etag}` : etag;
      return new Response(null, { status: 304, headers: { ...this.#headers(file), ETag } });
    }
    const range = asked && (request.headers.get("if-range") ?? etag) === etag
      ? rangeOf(asked, file.size)
      : undefined;
    if (!range) return this.whole(request, file);
    // A download that resumes must not be given part of another version.
    const wanted = request.headers.get("if-match") ?? "*";
    if (wanted !== "*" && !wanted.includes(etag)) {
      return new Response(null, { status: 412, headers: REFUSAL });
    }
    if (range !== "unsatisfiable") return this.#part(request, file, range);
    const headers = { ...REFUSAL, "Content-Range": `bytes */${file.size}` };
    return new Response(null, { status: 416, headers });
  }

  /** All of the file, whatever the request's conditions. */
  whole(request: Request, file: StaticFile): Answer {
    const allowed = isCompressible(file.type, file.size)
      ? request.headers.get("accept-encoding")
      : null;
    if (!isLarge(file)) {
      const encoding = chooseEncoding(allowed, FOR_SMALL);
      return encoding || file.size <= MAX_UNSTREAMED_BYTES
        ? this.#small(file, encoding)
        : this.#part(request, file);
    }
    return file.size <= MAX_COMPRESSED_BYTES && chooseEncoding(allowed, FOR_LARGE)
      ? this.#gzipped(request, file)
      : this.#part(request, file);
  }

  #small(file: StaticFile, encoding?: Encoding): Response {
    const gap = ++answers - file.lastAnswer;
    file.lastAnswer = answers;
    const made = this.#busy.get(file);
    const ready = made?.[encoding ?? "plain"];
    if (ready) return ready.copy();
    const bytes = encoding ? this.copies.of(file, encoding) : readWhole(file);
    const headers = this.#headers(file, encoding);
    if (gap > BUSY_GAP) return new Response(bytes, { headers });
    const answer = new ReusableResponse(bytes, headers);
    this.#busy.set(file, { ...made, [encoding ?? "plain"]: answer });
    return answer.copy();
  }

  async #gzipped(request: Request, file: StaticFile): Promise<Response> {
    const isHead = request.method === "HEAD";
    const copy = await this.copies.ofLarge(file);
    const headers = { ...this.#headers(file, "gzip"), "Content-Length": String(copy.length) };
    if (isHead) return new Response(null, { headers });
    if (copy instanceof Uint8Array) return new Response(copy, { headers });
    const range = { start: copy.start, end: copy.start + copy.length };
    return new Response(streamPieces(range, (at, length) => this.copies.read(at, length)), {
      headers,
    });
  }

  #part(request: Request, file: StaticFile, range?: Range): Response {
    const { start, end } = range ?? { start: 0, end: file.size };
    const body = request.method === "HEAD"
      ? null
      : file.bytes?.subarray(start, end) ?? streamFile(file.root + file.name, { start, end });
    return new Response(body, {
      status: range ? 206 : 200,
      headers: {
        ...this.#headers(file),
        ...range && { "Content-Range": `bytes ${start}-${end - 1}/${file.size}` },
        "Content-Length": String(end - start),
      },
    });
  }

  /** Validators and ranges are of the plain bytes. */
  #headers(file: StaticFile, encoding?: Encoding): Record<string, string> {
    const headers = headersFor(file, this.build);
    headers["Content-Type"] = file.type;
    headers["ETag"] = `${encoding ? "W/" : ""}"${file.hash}"`;
    if (isCompressible(file.type, file.size)) headers["Vary"] = "Accept-Encoding";
    if (encoding) headers["Content-Encoding"] = encoding;
    else headers["Accept-Ranges"] = "bytes";
    return headers;
  }
}
