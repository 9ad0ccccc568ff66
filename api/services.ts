import type { Context } from "hono";
import type { Account } from "./auth/users.ts";
import { Tokens } from "./auth/tokens.ts";
import type { Database } from "./db/database.ts";
import { storedSecret } from "./db/secrets.ts";
import { RateLimiter } from "./http/rate-limit.ts";
import { ReadCache } from "./http/read-cache.ts";
import { Outbox } from "./notifications/outbox.ts";
import type { SiteFacts } from "./site.ts";
import { ViewCounter } from "./stats/views.ts";

/** The settings that the API obeys. docs/settings.md explains each. */
export interface ApiOptions {
  jwtSecret?: string;
  jwtExpireHours: number;
  trustProxy: number;
  corsOrigins: string[];
  rateLimit: boolean;
  moderation: "off" | "first" | "all";
  guestComments: boolean;
  mail?: { smtpUrl: string; from: string };
  webhook?: { url: string; secret?: string };
}

/** Everything that outlives a request. */
export interface Services {
  db: Database;
  options: ApiOptions;
  /** A function, because the site can be rebuilt under a running server. */
  site: () => SiteFacts;
  tokens: Tokens;
  keys: { visitors: string; links: string; webhook: string };
  cache: ReadCache;
  limiter: RateLimiter;
  views: ViewCounter;
  outbox: Outbox;
}

/** What each request carries: `app.fetch(request, { services, connection })`. */
export interface AppEnv {
  Bindings: { services: Services; connection: { remoteAddr: { hostname: string } } };
  Variables: { account: Account | null };
}

export type AppContext = Context<AppEnv>;

/** Loads the keys and starts the background work. */
export async function startServices(
  db: Database,
  options: ApiOptions,
  site: () => SiteFacts,
): Promise<Services> {
  const keys = {
    visitors: await storedSecret(db, "visitors"),
    links: await storedSecret(db, "links"),
    webhook: options.webhook?.secret ?? await storedSecret(db, "webhook"),
  };
  return {
    db,
    options,
    site,
    tokens: new Tokens(options.jwtSecret ?? await storedSecret(db, "jwt")),
    keys,
    cache: new ReadCache(db),
    limiter: new RateLimiter(options.rateLimit),
    views: new ViewCounter(db),
    outbox: new Outbox({ db, options, site, keys }),
  };
}

/** Finishes the background work. */
export async function stopServices({ views, outbox }: Services): Promise<void> {
  await Promise.all([views.stop(), outbox.stop()]);
}
