// From a request as it came to the web's `Request`.
import type { Incoming } from "./parser.ts";

const HOST = /^([\w.-]+|\[[\da-f:.]+\])(:\d{1,5})?$/i;

/** Nearly every request names the same host. */
let lastHost = "localhost";

function isHost(host: string): boolean {
  if (host !== lastHost && !(HOST.test(host) && URL.canParse(`http://${host}`))) return false;
  lastHost = host;
  return true;
}

/** The whole address that was asked for, unless the request cannot be a `Request`. */
export function urlOf(scheme: string, { method, target, headers }: Incoming): string | undefined {
  if (!method || method === "TRACE" || method === "CONNECT") return undefined;
  if (target[0] !== "/") {
    return /^https?:\/\/[^@/\\?]+([/?]|$)/i.test(target) ? URL.parse(target)?.href : undefined;
  }
  const host = headers.get("host") ?? "localhost";
  return isHost(host) ? `${scheme}://${host}${target}` : undefined;
}

/** All that a static file needs of a request. A real `Request` takes longer to make than to answer. */
export function headOf(url: string, { method, headers }: Incoming): Request {
  const get = (name: string): string | null => headers.get(name.toLowerCase()) ?? null;
  return { url, method, headers: { get, has: (name: string) => get(name) !== null } } as Request;
}

/** The request with all its headers, and its body. */
export function wholeRequestOf(url: string, { method, headers, body }: Incoming): Request {
  const isRead = method === "GET" || method === "HEAD";
  return new Request(url, { method, headers: [...headers], body: isRead ? null : body?.stream() });
}
