import { startMailbox } from "../tests/support/mailbox.ts";
import { startPebble } from "../tests/support/pebble.ts";
import { startProvider } from "../tests/support/provider.ts";
import { ask } from "./ask.ts";

/** A certificate authority, a mail server and a sign-in provider, all on loopback. */
export interface Companions extends AsyncDisposable {
  /** What makes the server use them. */
  settings: Record<string, string>;
  /** Takes a new browser through the provider and back to the server at `origin`. */
  signIn(origin: string): Promise<void>;
  letters(): number;
}

export async function startCompanions(): Promise<Companions> {
  await using stack = new AsyncDisposableStack();
  const pebble = stack.use(await startPebble());
  const { SITE_URL } = pebble.settings;
  const mailbox = stack.use(await startMailbox());
  const provider = stack.use(await startProvider(SITE_URL));
  const running = stack.move();

  async function signIn(origin: string): Promise<void> {
    const jar = new Map<string, string>();
    let url = new URL("_/providers/oidc", SITE_URL);
    for (let hops = 0; hops < 10 && !jar.get("novablog_session"); hops++) {
      if (url.pathname.startsWith("/interaction/")) url.search = "who=visitor";
      const headers = { host: url.host, cookie: [...jar].map((pair) => pair.join("=")).join("; ") };
      const answer = await ask(url.href.replace(SITE_URL, `${origin}/`), { headers });
      for (const cookie of answer.headers["set-cookie"] ?? []) {
        const [, name, value] = /^(.*?)=([^;]*)/.exec(cookie)!;
        jar.set(name, value);
      }
      url = new URL(answer.headers.location ?? "", url);
    }
    if (!jar.get("novablog_session")) throw new Error(`Signing in got no further than ${url}`);
  }

  return {
    settings: {
      ...pebble.settings,
      ...provider.env,
      SMTP_URL: mailbox.url,
      MAIL_FROM: "blog@example.com",
    },
    signIn,
    letters: () => mailbox.letters.length,
    [Symbol.asyncDispose]: () => running.disposeAsync(),
  };
}
