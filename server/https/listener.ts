// On node:https rather than Deno.serve, which is slow over TLS and never closes a silent connection.
import { once } from "node:events";
import { createServer as createPlainServer, type Server } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { log } from "../../common/log.ts";
import { waitAtMost } from "../../common/wait.ts";
import type { Handler } from "../handler.ts";
import { CLOSE_PATIENCE_MS, explainListenFailure, type Listener } from "../listener.ts";
import type { HttpsSettings } from "../settings.ts";
import { Connections } from "./connections.ts";
import { answerRequests } from "./exchange.ts";
import { plainPortHandler } from "./plain-port.ts";
import { Renewal } from "./renewal.ts";
import { CertificateStore } from "./store.ts";

/** `Connections` keeps the time instead, also where these do not. */
const OPTIONS = {
  headersTimeout: 0,
  requestTimeout: 0,
  keepAliveTimeout: 0,
  maxHeaderSize: 40 * 1024,
};

async function open(server: Server, host: string, port: number, setting: string): Promise<void> {
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    throw explainListenFailure(error, host, port, setting);
  }
  // Running out of file descriptors fails one connection, and must not end the process.
  server.on(
    "error",
    (error) => log("error", "Could not accept a connection", { error: error.message }),
  );
}

/** Takes both ports, or throws one line that says why not. Certificates follow `answerWith`. */
export async function listenWithHttps(
  host: string,
  plainPort: number,
  settings: HttpsSettings,
): Promise<Listener> {
  const ready = Promise.withResolvers<Handler>();
  let handle: Handler = async (request, client) => (await ready.promise)(request, client);
  const route: Handler = (request, client) => handle(request, client);

  const store = new CertificateStore(settings);
  const connections = new Connections();
  const secure = createSecureServer(OPTIONS, answerRequests("https", connections, route));
  const renewal = new Renewal(settings, store, ({ key, chain }) => {
    // Open connections go on with the certificate that they began with.
    secure.setSecureContext({ key, cert: chain });
  });
  const redirect = plainPortHandler(settings.siteUrl, renewal, route);
  const plain = createPlainServer(OPTIONS, answerRequests("http", connections, redirect));
  for (const server of [plain, secure]) {
    server.prependListener("connection", (socket) => connections.admit(socket));
  }
  await open(plain, host, plainPort, "PORT");
  await open(secure, host, settings.port, "HTTPS_PORT");
  store.prepare();

  return {
    origin: new URL(settings.siteUrl).origin,
    answerWith(handler, notices): void {
      ready.resolve(handle = handler);
      renewal.start(notices);
    },
    async close(): Promise<void> {
      renewal.stop();
      plain.close();
      secure.close();
      await waitAtMost(CLOSE_PATIENCE_MS, connections.close());
    },
  };
}
