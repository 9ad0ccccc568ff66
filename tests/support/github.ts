// A stand-in for GitHub's OAuth endpoints, written from its documentation. It is not GitHub.
import { createHash } from "node:crypto";

const client = { clientId: "stand-in-id", clientSecret: "stand-in-secret" };

/** Approves at once, as GitHub does for an app that its user has authorised before. */
export function startGithub() {
  const asked = new Map<string, { query: URLSearchParams; user: object }>();
  const granted = new Map<string, object>();
  const state = {
    user: { id: 1, login: "octo", name: null } as object,
    /** The `error` to send the reader back with. */
    refusal: "",
  };

  function authorize(query: URLSearchParams) {
    const code = crypto.randomUUID();
    asked.set(code, { query, user: state.user });
    const answer = new URLSearchParams({
      ...state.refusal ? { error: state.refusal } : { code },
      state: query.get("state")!,
      iss: issuer,
    });
    return Response.redirect(`${query.get("redirect_uri")}?${answer}`);
  }

  // GitHub reports these errors with status 200.
  function exchange(form: URLSearchParams) {
    if (
      form.get("client_id") !== client.clientId || form.get("client_secret") !== client.clientSecret
    ) {
      return { error: "incorrect_client_credentials" };
    }
    const { query, user } = asked.get(form.get("code")!) ?? {};
    asked.delete(form.get("code")!);
    const challenge = createHash("sha256").update(form.get("code_verifier") ?? "").digest(
      "base64url",
    );
    if (query?.get("code_challenge") !== challenge) return { error: "bad_verification_code" };
    if (query.get("redirect_uri") !== form.get("redirect_uri")) {
      return { error: "redirect_uri_mismatch" };
    }
    const token = `gho_${crypto.randomUUID()}`;
    granted.set(`Bearer ${token}`, user!);
    return { access_token: token, scope: "", token_type: "bearer" };
  }

  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const { pathname, searchParams } = new URL(request.url);
    if (pathname === "/login/oauth/authorize") return authorize(searchParams);
    if (pathname === "/login/oauth/access_token") {
      const answer = exchange(new URLSearchParams(await request.text()));
      return request.headers.get("accept")?.includes("application/json")
        ? Response.json(answer)
        : new Response(new URLSearchParams(Object.entries(answer)));
    }
    const user = pathname === "/user" && granted.get(request.headers.get("authorization")!);
    return user
      ? Response.json(user)
      : Response.json({ message: "Bad credentials" }, { status: 401 });
  });
  const issuer: string = `http://127.0.0.1:${server.addr.port}/login/oauth`;
  return Object.assign(state, {
    options: { ...client, issuer },
    [Symbol.asyncDispose]: () => server.shutdown(),
  });
}
