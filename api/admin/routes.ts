import { Hono } from "hono";
import type { AppEnv } from "../services.ts";

/** The admin API and the pages of `/admin/`. */
export const adminRoutes = new Hono<AppEnv>()
  .get("/admin", (c) => c.redirect(`${c.env.services.site().base}admin/`, 301));
