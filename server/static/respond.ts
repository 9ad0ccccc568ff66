import { ReusableResponse } from "../../api/http/reusable-response.ts";
import type { StaticFile } from "./folder.ts";

const CHUNK_BYTES = 64 * 1024;

type Range = { start: number; end: number };

/** The one range asked for. Several, or a malformed one, get the whole file. */
function rangeOf(header: string, size: number): Range | "unsatisfiable" | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header) ?? [];
  if ((!first && !last) || (first && last && Number(last) < Number(first))) return undefined;
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  const end = first && last ? Math.min(size, Number(last) + 1) : size;
  return start < size ? { start, end } : "unsatisfiable";
}

function streamOf(path: string, { start, end }: Range): ReadableStream<Uint8Array> {
  const file = Deno.openSync(path);
  file.seekSync(start, Deno.SeekMode.Start);
  let left = end - start;
  return new ReadableStream({
    async pull(controller): Promise<void> {
      const chunk = new Uint8Array(Math.min(left, CHUNK_BYTES));
      const read = await file.read(chunk).catch(() => null);
      if (read) controller.enqueue(chunk.subarray(0, read));
      left -= read ?? left;
      if (left > 0) return;
      file.close();
      controller.close();
    },
    cancel: () => file.close(),
  });
}

/** Sends one file, honouring encodings, validators and ranges. */
export class FileResponder {
  readonly #headers: Record<string, string>;
  readonly #whole?: ReusableResponse;

  constructor(private readonly file: StaticFile, headers: Record<string, string>) {
    this.#headers = {
      ...headers,
      "Content-Type": file.type,
      "ETag": `"${file.hash}"`,
      "Accept-Ranges": "bytes",
    };
    this.#whole = file.bytes && new ReusableResponse(file.bytes, this.#headers, ["br", "gzip"]);
  }

  respond(request: Request): Response {
    const known = request.headers.get("if-none-match");
    const etag = this.#headers["ETag"];
    if (known && (known === "*" || known.includes(etag))) {
      const validator = known.includes(`W/${etag}`) ? `W/${etag}` : etag;
      const headers = { ...this.#headers, "ETag": validator, "Vary": "Accept-Encoding" };
      return new Response(null, { status: 304, headers });
    }
    const asked = request.headers.get("range");
    const range = asked && (request.headers.get("if-range") ?? etag) === etag
      ? rangeOf(asked, this.file.size)
      : undefined;
    if (range !== "unsatisfiable") return range ? this.#part(request, range) : this.whole(request);
    const headers = { ...this.#headers, "Content-Range": `bytes */${this.file.size}` };
    return new Response(null, { status: 416, headers });
  }

  /** All of the file, whatever the request's conditions. */
  whole(request: Request): Response {
    return this.#whole?.for(request) ?? this.#part(request);
  }

  #part(request: Request, range?: Range): Response {
    const { path, size, bytes } = this.file;
    const { start, end } = range ?? { start: 0, end: size };
    const body = request.method === "HEAD"
      ? null
      : bytes?.subarray(start, end) ?? streamOf(path, { start, end });
    return new Response(body, {
      status: range ? 206 : 200,
      headers: {
        ...this.#headers,
        ...range && { "Content-Range": `bytes ${start}-${end - 1}/${size}` },
        "Content-Length": String(end - start),
      },
    });
  }
}
