import { resolve } from "node:path";
import { ensureAdmin } from "../api/auth/first-admin.ts";
import { messageOf, OperatorError } from "../api/errors.ts";
import { log } from "../api/log.ts";
import { startServices, stopServices } from "../api/services.ts";
import { scheduleDailyBackups } from "./backups.ts";
import { useDatabase } from "./database.ts";
import { answerFailure, createHandler, type Handler, withRequestLog } from "./handler.ts";
import { BUILT_SITE_DIR, type Settings } from "./settings.ts";
import { watchBuild } from "./static/build.ts";
import { statOf } from "./static/folder.ts";
import { StaticSite } from "./static/site.ts";

/** Docker kills a process ten seconds after asking it to stop. */
const SHUTDOWN_PATIENCE_MS = 8000;

export interface RunningServer {
  /** Where a browser on this machine finds the site. */
  url: string;
  /** Finishes open requests, saves what is waiting and closes the database. */
  stop(): Promise<void>;
}

export interface ServerHooks {
  /** Sees each request first, and may change the answer that `next` gives. */
  intercept?: (
    request: Request,
    next: () => Response | Promise<Response>,
  ) => Response | Promise<Response>;
}

function checkSiteDir(siteDir: string): void {
  if (statOf(siteDir)?.isDirectory) return;
  if (siteDir !== BUILT_SITE_DIR) throw new OperatorError(`SITE_DIR is not a folder: ${siteDir}`);
  log("warn", "There is no site to serve yet. Run `deno task build`, or set SITE_DIR");
}

function listen({ host, port }: Settings, handler: Handler): Deno.HttpServer<Deno.NetAddr> {
  try {
    return Deno.serve({
      hostname: host,
      port,
      automaticCompression: true,
      onListen: () => {},
      onError: answerFailure,
    }, handler);
  } catch (error) {
    throw new OperatorError(
      error instanceof Deno.errors.AddrInUse
        ? `Port ${port} is in use. Stop what uses it, or set PORT to another.`
        : `Cannot listen on HOST ${host} and PORT ${port}: ${messageOf(error)}`,
    );
  }
}

async function closeWithin(server: Deno.HttpServer, ms: number): Promise<void> {
  const patience = Promise.withResolvers<void>();
  const timer = setTimeout(patience.resolve, ms);
  await Promise.race([server.shutdown(), patience.promise]);
  clearTimeout(timer);
}

/** Takes the port, opens the database and serves. */
export async function startServer(
  settings: Settings,
  { intercept }: ServerHooks = {},
): Promise<RunningServer> {
  const siteDir = resolve(settings.siteDir);
  checkSiteDir(siteDir);

  // The port comes first, so that a start that is going to fail changes no data. Early requests wait.
  const ready = Promise.withResolvers<Handler>();
  let handle: Handler = async (request, connection) => (await ready.promise)(request, connection);
  const server = listen(settings, (request, connection) => handle(request, connection));
  const host = ["0.0.0.0", "::"].includes(settings.host) ? "localhost" : settings.host;
  const origin = `http://${host.includes(":") ? `[${host}]` : host}:${server.addr.port}`;

  await using resources = new AsyncDisposableStack();
  const db = resources.use(await useDatabase(settings.database));
  for (const notice of await ensureAdmin(db, settings.admin)) console.log(notice);
  const currentBuild = watchBuild(siteDir, settings.siteUrl, `${origin}/`);
  const services = await startServices(db, settings.api, () => currentBuild().facts);
  resources.adopt(services, stopServices);
  if (!settings.database.url) resources.use(scheduleDailyBackups(settings.database.path));
  if (settings.api.mail && /^https?:\/\/localhost\b/.test(services.site().url)) {
    log("warn", `Links in mail will lead to ${services.site().url}. Set SITE_URL`);
  }

  const route = createHandler(services, new StaticSite(siteDir, currentBuild, services.views));
  handle = intercept ? (request, info) => intercept(request, () => route(request, info)) : route;
  if (settings.logRequests) handle = withRequestLog(handle);
  ready.resolve(handle);

  const running = resources.move();
  running.defer(() => closeWithin(server, SHUTDOWN_PATIENCE_MS));
  return { url: origin + services.site().base, stop: () => running.disposeAsync() };
}
