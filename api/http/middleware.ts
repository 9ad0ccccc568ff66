import type { MiddlewareHandler } from "hono";
import { cors } from "hono/cors";
import type { AppEnv } from "../services.ts";
import { clientNetwork } from "./address.ts";
import { receiveBody } from "./body.ts";
import { refuseCrossSite } from "./cross-site.ts";
import { documentHeaders, NO_SNIFF, ownPolicy } from "./security-headers.ts";

/** Answers depend on who asks, so no cache on the way may keep them. */
export const privateHeaders: MiddlewareHandler<AppEnv> = (c, next) => {
  const isJson = c.req.path.startsWith("/api/");
  const headers = isJson ? NO_SNIFF : documentHeaders(ownPolicy(c.env.services.site()));
  for (const [name, value] of Object.entries(headers)) c.header(name, value);
  c.header("Cache-Control", "no-store");
  return next();
};

/** Lets pages on the listed origins call the API. They send tokens, never cookies. */
export function allowOrigins(origins: string[]): MiddlewareHandler<AppEnv> {
  return cors({
    origin: origins.includes("*") ? "*" : origins,
    allowHeaders: ["Authorization", "Content-Type", "X-Guest-Key"],
    exposeHeaders: ["Retry-After"],
    maxAge: 7200,
  });
}

/** What every write goes through before its handler. */
export const guardWrite: MiddlewareHandler<AppEnv> = async (c, next) => {
  refuseCrossSite(c);
  c.env.services.limiter.spend("writesByAddress", clientNetwork(c));
  await receiveBody(c);
  await next();
};
