import { Hono } from "hono";
import { jsonBody } from "../http/body.ts";
import { providerRoutes } from "../providers/routes.ts";
import type { AppEnv } from "../services.ts";
import { login, register } from "./actions.ts";
import { requireAccount, signOut } from "./session.ts";
import { toUser } from "./users.ts";

export const authRoutes = new Hono<AppEnv>()
  .post("/register", async (c) => c.json(await register(c, await jsonBody(c)), 201))
  .post("/login", async (c) => c.json(await login(c, await jsonBody(c))))
  .post("/logout", async (c) => {
    await signOut(c);
    return c.json({ message: "You are signed out." });
  })
  .route("/providers", providerRoutes)
  .get("/me", async (c) => c.json({ user: toUser(await requireAccount(c)) }));
