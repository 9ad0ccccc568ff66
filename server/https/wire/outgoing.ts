// From the web's `Response` to the bytes of an HTTP/1.1 answer.
import { Buffer } from "node:buffer";
import { type Bytes, chooseEncoding, encode, isCompressible } from "../../../api/http/encoding.ts";
import { type ReusableResponse, sourceOf } from "../../../api/http/reusable-response.ts";
import type { Incoming } from "./parser.ts";
import { release } from "./release.ts";

/** A body up to this size goes out in one write with its head. */
const MAX_JOINED_BYTES = 30 * 1024;

/** An answer's bytes, in order. */
export type Outgoing = Uint8Array[] | AsyncIterable<Uint8Array>;

const ready = new WeakMap<ReusableResponse, { second: number; chunks: Uint8Array[] }>();

/** The reason phrase is left empty, which HTTP allows. `Headers` has checked names and values. */
function headOf(status: number, headers: Iterable<string[]>, keepAlive: boolean): Buffer {
  let head = `HTTP/1.1 ${status} ${status === 200 ? "OK" : ""}\r\ndate: ${
    new Date().toUTCString()
  }\r\n`;
  for (const [name, value] of headers) head += `${name}: ${value}\r\n`;
  return Buffer.from(`${head}${keepAlive ? "" : "connection: close\r\n"}\r\n`, "latin1");
}

function joined(head: Uint8Array, body: Uint8Array): Uint8Array[] {
  return body.length > MAX_JOINED_BYTES ? [head, body] : [Buffer.concat([head, body])];
}

/** Compresses what Deno.serve would: text that is not encoded yet, nor marked to stay as it is. */
function compress(bytes: Bytes, headers: Headers, accepted: string | undefined): Bytes {
  const isFixed = headers.has("content-encoding") ||
    headers.get("cache-control")?.includes("no-transform");
  if (isFixed || !isCompressible(headers.get("content-type") ?? "", bytes.length)) return bytes;
  if (!/accept-encoding/i.test(headers.get("vary") ?? "")) {
    headers.append("Vary", "Accept-Encoding");
  }
  const encoding = chooseEncoding(accepted ?? null, ["gzip", "br"]);
  if (!encoding) return bytes;
  headers.set("Content-Encoding", encoding);
  const etag = headers.get("etag");
  if (etag?.startsWith('"')) headers.set("ETag", `W/${etag}`);
  return encode(bytes, encoding, true);
}

/** Throws if the body is not as long as the head says, as when a file changes while it is sent. */
async function* streamed(head: Uint8Array, response: Response): AsyncIterable<Uint8Array> {
  let left = Number(response.headers.get("content-length"));
  let unsent: Uint8Array | undefined = head;
  // The head waits for the first chunk, so that leaving early always cancels the body.
  for await (const chunk of response.body ?? []) {
    if ((left -= chunk.length) < 0) break;
    if (unsent) yield unsent;
    unsent = undefined;
    yield chunk;
    release(chunk);
  }
  if (left !== 0) throw new Error("The answer is not as long as it said.");
  if (unsent) yield unsent;
}

/** The answer to a GET for a busy file, on a connection that stays open. It is made once a second. */
export function outgoingOfReady(source: ReusableResponse): Uint8Array[] {
  const second = Math.floor(Date.now() / 1000);
  const made = ready.get(source);
  if (made?.second === second) return made.chunks;
  const headers = Object.entries({ ...source.headers, "Content-Length": `${source.bytes.length}` });
  const chunks = joined(headOf(200, headers, true), source.bytes);
  ready.set(source, { second, chunks });
  return chunks;
}

/** Any answer. One that states its length is streamed; the others are small, and read whole. */
export async function outgoingOf(response: Response, incoming: Incoming): Promise<Outgoing> {
  const { status, headers } = response;
  const head = (): Buffer => headOf(status, headers, incoming.keepAlive);
  const isBare = incoming.method === "HEAD" || status === 204 || status === 304;
  if (isBare && !response.body) return [head()];
  if (headers.has("content-length")) {
    if (!isBare) return streamed(head(), response);
    await response.body?.cancel();
    return [head()];
  }
  const plain = sourceOf(response)?.bytes ?? await response.bytes();
  const bytes = compress(plain, headers, incoming.headers.get("accept-encoding"));
  headers.set("Content-Length", String(bytes.length));
  return isBare ? [head()] : joined(head(), bytes);
}
