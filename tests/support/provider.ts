import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import Provider from "oidc-provider";

// The library's own pages fetch a font from the internet.
const LOGIN_PAGE =
  `<!doctype html><html lang="en"><title>Provider</title><link rel="icon" href="data:,">
  <form><label>Who <input name="who"></label><button>Allow</button>
  <button name="deny" value="1">Deny</button></form>`;

/** A real OpenID Connect provider on loopback, at which anybody is whoever they say. */
export async function startProvider(siteUrl: string) {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  // Another host name than the blog's makes it another site, as a real one would be.
  const issuer = `http://localhost:${(server.address() as AddressInfo).port}`;
  const provider = new Provider(issuer, {
    clients: [{
      client_id: "blog",
      client_secret: "a secret: with+odd%characters",
      redirect_uris: [`${siteUrl}_/providers/oidc/callback`],
    }],
    pkce: { required: () => true },
    claims: { profile: ["name", "preferred_username"] },
    features: { devInteractions: { enabled: false } },
    ttl: { Interaction: 600, Session: 600, Grant: 600, AccessToken: 600, IdToken: 600 },
    findAccount: (_: unknown, sub: string) => ({
      accountId: sub,
      claims: () => ({ sub, preferred_username: sub, name: `Dr ${sub}` }),
    }),
  });
  const answer = provider.callback();

  server.on("request", async (request, response) => {
    const { pathname, searchParams: query } = new URL(request.url!, issuer);
    if (!pathname.startsWith("/interaction/")) {
      // Forgets who was here, so that every trip asks.
      request.headers.cookie = request.headers.cookie?.replace(/_session[^;]*;?/g, "");
      return answer(request, response);
    }
    if (query.size === 0) return response.setHeader("Content-Type", "text/html").end(LOGIN_PAGE);
    const accountId = query.get("who");
    const grant = new provider.Grant({ accountId, clientId: "blog" });
    grant.addOIDCScope("openid profile");
    const result = query.has("deny")
      ? { error: "access_denied" }
      : { login: { accountId }, consent: { grantId: await grant.save() } };
    await provider.interactionFinished(request, response, result);
  });

  function stop() {
    server.closeAllConnections();
    return new Promise<void>((done) => server.close(() => done()));
  }
  const env = {
    OIDC_ISSUER: issuer,
    OIDC_CLIENT_ID: "blog",
    OIDC_CLIENT_SECRET: "a secret: with+odd%characters",
    OIDC_NAME: "Campus",
  };
  return { env, stop, [Symbol.asyncDispose]: stop };
}
