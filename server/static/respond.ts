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

/** Sends a file, honouring encodings, validators and ranges. `headers` are added to the answer. */
export function respondWithFile(
  request: Request,
  file: StaticFile,
  extraHeaders: Record<string, string>,
  status = 200,
): Response {
  const asked = request.headers;
  const rangeHeader = status === 200 ? asked.get("range") : null;
  const encoding = (!rangeHeader && file.body?.encodingFor(asked.get("accept-encoding"))) ||
    "identity";
  const etag = encoding === "identity" ? `"${file.hash}"` : `"${file.hash}-${encoding}"`;
  const headers: Record<string, string> = {
    ...extraHeaders,
    "Content-Type": file.type,
    "ETag": etag,
    "Vary": "Accept-Encoding",
  };

  const known = status === 200 && asked.get("if-none-match");
  if (known && (known === "*" || known.includes(`"${file.hash}`))) {
    return new Response(null, { status: 304, headers });
  }
  if (encoding !== "identity") {
    headers["Content-Encoding"] = encoding;
    return new Response(file.body!.bytes(encoding), { status, headers });
  }

  headers["Accept-Ranges"] = "bytes";
  const range = rangeHeader && (asked.get("if-range") ?? etag) === etag
    ? rangeOf(rangeHeader, file.size)
    : undefined;
  if (range === "unsatisfiable") {
    headers["Content-Range"] = `bytes */${file.size}`;
    return new Response(null, { status: 416, headers });
  }
  const { start, end } = range ?? { start: 0, end: file.size };
  if (range) headers["Content-Range"] = `bytes ${start}-${end - 1}/${file.size}`;
  headers["Content-Length"] = String(end - start);
  const body = request.method === "HEAD"
    ? null
    : file.body?.bytes("identity").subarray(start, end) ?? streamOf(file.path, { start, end });
  return new Response(body, { status: range ? 206 : status, headers });
}
