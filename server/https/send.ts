// From the web's response to node:http's.
import type { ServerResponse } from "node:http";
import { type Bytes, chooseEncoding, encode, isCompressible } from "../../api/http/encoding.ts";
import { type ReusableResponse, sourceOf } from "../../api/http/reusable-response.ts";
import { type Connection, READ_PATIENCE_MS } from "./connections.ts";

/** What is written stays in memory, encrypted, until the client takes it. */
const PIECE_BYTES = 32 * 1024;

const headerLists = new WeakMap<ReusableResponse, string[]>();

/** Resolves once the client has taken `piece`, and tells whether it is still there. */
function write(outgoing: ServerResponse, piece: Uint8Array): Promise<boolean> {
  return new Promise((resolve) => {
    const gone = (): void => resolve(false);
    outgoing.once("close", gone).write(piece, (error) => {
      outgoing.off("close", gone);
      resolve(!error);
    });
  });
}

async function sendChunks(
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  outgoing: ServerResponse,
  connection: Connection,
): Promise<void> {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
      if (connection.socket.destroyed) return;
      connection.allow(READ_PATIENCE_MS);
      if (!await write(outgoing, chunk.subarray(at, at + PIECE_BYTES))) return;
    }
  }
  outgoing.end();
}

function sendBytes(
  bytes: Uint8Array,
  outgoing: ServerResponse,
  connection: Connection,
): void | Promise<void> {
  if (bytes.length > PIECE_BYTES) return sendChunks([bytes], outgoing, connection);
  outgoing.end(bytes);
}

/** Compresses what Deno.serve would: text that is not encoded yet, nor a part, nor marked to stay. */
function compress(bytes: Bytes, headers: Headers, accepted = ""): Bytes {
  const isFixed = headers.has("content-encoding") || headers.has("content-range") ||
    headers.get("cache-control")?.includes("no-transform");
  if (isFixed || !isCompressible(headers.get("content-type") ?? "", bytes.length)) return bytes;
  if (!/accept-encoding/i.test(headers.get("vary") ?? "")) {
    headers.append("Vary", "Accept-Encoding");
  }
  const encoding = chooseEncoding(accepted, ["gzip", "br"]);
  if (!encoding) return bytes;
  headers.set("Content-Encoding", encoding);
  const etag = headers.get("etag");
  if (etag?.startsWith('"')) headers.set("ETag", `W/${etag}`);
  return encode(bytes, encoding, true);
}

/** Sends an answer that is kept ready, whose headers nothing has added to. */
export function sendReady(
  source: ReusableResponse,
  outgoing: ServerResponse,
  connection: Connection,
): void | Promise<void> {
  let headers = headerLists.get(source);
  if (!headers) {
    headers = Object.entries({ ...source.headers, "Content-Length": `${source.bytes.length}` })
      .flat();
    headerLists.set(source, headers);
  }
  return sendBytes(source.bytes, outgoing.writeHead(200, headers), connection);
}

/** Sends any answer. One that states its length is streamed; the others are small, and read whole. */
export async function send(
  response: Response,
  outgoing: ServerResponse,
  connection: Connection,
): Promise<void> {
  const { status, headers } = response;
  const writeHead = (): ServerResponse => outgoing.writeHead(status, [...headers].flat());
  if (headers.has("content-length")) {
    writeHead();
    return await sendChunks(response.body ?? [], outgoing, connection);
  }
  const plain = sourceOf(response)?.bytes ?? await response.bytes();
  const bytes = compress(plain, headers, outgoing.req.headers["accept-encoding"]);
  const isUnsaid = status === 204 || status === 304 ||
    (outgoing.req.method === "HEAD" && bytes.length === 0);
  if (!isUnsaid) headers.set("Content-Length", String(bytes.length));
  await sendBytes(bytes, writeHead(), connection);
}
