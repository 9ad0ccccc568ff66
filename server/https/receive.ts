// From node:http's request to the web's.
import type { IncomingMessage } from "node:http";

const HOST = /^([\w.-]+|\[[\da-f:.]+\])(:\d{1,5})?$/i;

/** The whole address that was asked for, unless it is malformed. */
export function urlOf(scheme: string, { url = "", headers }: IncomingMessage): string | undefined {
  if (!url.startsWith("/")) return /^https?:\/\//i.test(url) ? URL.parse(url)?.href : undefined;
  const host = headers.host ?? "localhost";
  return HOST.test(host) ? `${scheme}://${host}${url}` : undefined;
}

/** All that a static file needs of a request. A real `Request` takes longer to make than to answer. */
export function headOf(url: string, { method, headers }: IncomingMessage): Request {
  const get = (name: string): string | null => headers[name.toLowerCase()]?.toString() ?? null;
  return { url, method, headers: { get, has: (name: string) => get(name) !== null } } as Request;
}

/** Takes from the socket only what is read from it, so the app's limits on a body hold. */
function bodyOf(incoming: IncomingMessage): ReadableStream<Uint8Array> {
  let isOpen = true;
  return new ReadableStream({
    start(controller): void {
      incoming.pause().on("data", (chunk: Uint8Array) => {
        incoming.pause();
        if (isOpen) controller.enqueue(chunk);
      });
      incoming.once("end", () => isOpen && controller.close());
      incoming.once("error", (error) => controller.error(error));
    },
    pull: () => void incoming.resume(),
    cancel: () => void (isOpen = false),
  }, { highWaterMark: 0 });
}

/** The request with all its headers, and its body. */
export function wholeRequestOf(url: string, incoming: IncomingMessage): Request {
  const { method, headers } = incoming;
  const body = method === "GET" || method === "HEAD" ? null : bodyOf(incoming);
  return new Request(url, { method, headers: headers as Record<string, string>, body });
}

/** Throws away what the app did not read. Closing instead could lose the answer on its way. */
export function discardBody(incoming: IncomingMessage): void {
  incoming.removeAllListeners("data").resume();
}
