import type { Context } from "hono";
import type { Translations } from "../common/lang.ts";
import type { Account } from "./auth/users.ts";
import { Tokens } from "./auth/tokens.ts";
import type { Database } from "../db/database.ts";
import { storedSecret } from "../db/secrets.ts";
import { RateLimiter } from "./http/rate-limit.ts";
import { ReadCache } from "./http/read-cache.ts";
import { Outbox } from "./notifications/outbox.ts";
import type { ApiOptions } from "./options.ts";
import type { SiteFacts } from "./site.ts";
import { ViewCounter } from "./stats/views.ts";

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
  /** What `/admin/` warns of, by topic. Whoever sets one deletes it once it is mended. */
  notices: Map<string, Translations<string>>;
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
    notices: new Map(),
  };
}

/** Finishes the background work. */
export async function stopServices({ views, outbox }: Services): Promise<void> {
  await Promise.all([views.stop(), outbox.stop()]);
}
