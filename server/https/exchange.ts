import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { sourceOf } from "../../api/http/reusable-response.ts";
import type { Handler } from "../handler.ts";
import { answerFailure } from "../listener.ts";
import { plainResponse } from "../static/site.ts";
import {
  type Connection,
  type Connections,
  READ_PATIENCE_MS,
  REQUEST_PATIENCE_MS,
} from "./connections.ts";
import { discardBody, headOf, urlOf, wholeRequestOf } from "./receive.ts";
import { send, sendReady } from "./send.ts";

/** Requests that one connection may send ahead of their answers. Browsers send none. */
const MAX_UNANSWERED = 16;

/** Methods that a `Request` cannot have. */
const FORBIDDEN_METHODS = ["TRACE", "TRACK"];

/** Has a node:http server answer with `handle`, one request of a connection at a time. */
export function answerRequests(
  scheme: "http" | "https",
  connections: Connections,
  handle: Handler,
): RequestListener {
  async function exchange(
    incoming: IncomingMessage,
    outgoing: ServerResponse,
    connection: Connection,
  ): Promise<void> {
    const url = urlOf(scheme, incoming);
    let isForApp = false;
    let response: Response;
    try {
      const answer = !url || FORBIDDEN_METHODS.includes(incoming.method!)
        ? plainResponse(400, "Bad request")
        : handle(headOf(url, incoming), {
          remoteAddr: { hostname: connection.address },
          wholeRequest(): Request {
            isForApp = true;
            return wholeRequestOf(url, incoming);
          },
        });
      // The wait is the server's now, and the app limits the time for a body.
      connection.deadline = Infinity;
      response = answer instanceof Promise ? await answer : answer;
    } catch (error) {
      response = answerFailure(error);
    }
    connection.allow(READ_PATIENCE_MS);
    if (isForApp) discardBody(incoming);
    if (connections.closing || response.status === 408) outgoing.shouldKeepAlive = false;
    const ready = !isForApp && sourceOf(response);
    return ready ? sendReady(ready, outgoing, connection) : send(response, outgoing, connection);
  }

  return function answerRequest(incoming, outgoing): void {
    const connection = connections.of(incoming.socket);
    if (!connection || ++connection.unanswered > MAX_UNANSWERED) {
      return void incoming.socket.destroy();
    }
    outgoing.on("finish", () => {
      if (--connection.unanswered === 0) connection.allow(REQUEST_PATIENCE_MS);
    });
    const start = (): void =>
      void exchange(incoming, outgoing, connection).catch((error) => {
        answerFailure(error);
        connection.socket.destroy();
      });
    if (outgoing.socket) start();
    else outgoing.once("socket", () => queueMicrotask(start));
  };
}
