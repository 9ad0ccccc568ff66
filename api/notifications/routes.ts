import { Hono } from "hono";
import type { AppEnv } from "../services.ts";
import { unsubscribe } from "./actions.ts";

export const notificationRoutes = new Hono<AppEnv>()
  .post("/unsubscribe", async (c) => {
    await unsubscribe(c, c.req.query("token"));
    return c.json({ message: "You will get no more mail about replies." });
  })
  // Some mail programs open the link instead. So do link scanners, hence the page with a button.
  .get("/unsubscribe", (c) => {
    const token = encodeURIComponent(c.req.query("token") ?? "");
    return c.redirect(`${c.env.services.site().base}_/unsubscribe?token=${token}`);
  });
