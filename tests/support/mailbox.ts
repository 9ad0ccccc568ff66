import { Buffer } from "node:buffer";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { SMTPServer } from "smtp-server";
import { until } from "./process.ts";
import { freePort } from "./server.ts";

function bodyOf(head: string, body: string) {
  if (/^content-transfer-encoding: base64/im.test(head)) {
    return Buffer.from(body, "base64").toString();
  }
  if (!/^content-transfer-encoding: quoted-printable/im.test(head)) return body;
  return decodeURIComponent(
    body.replaceAll("=\r\n", "").replaceAll("%", "%25").replaceAll("=", "%"),
  );
}

/** A real SMTP server on loopback that keeps what it is sent. */
export async function startMailbox(port = freePort()) {
  const letters: { to: string; head: string; body: string }[] = [];
  const server = new SMTPServer({
    disabledCommands: ["AUTH", "STARTTLS"],
    disableReverseLookup: true,
    closeTimeout: 100,
    async onData(stream: Readable, { envelope }, done: () => void) {
      const [head, body] = (await text(stream)).split(/\r\n\r\n(.*)/s);
      const to = envelope.rcptTo.map(({ address }) => address).join();
      letters.push({ to, head: head.replace(/\r\n\s+/g, " "), body: bodyOf(head, body) });
      done();
    },
  });
  await new Promise<void>((resolve) => server.listen(port, "127.0.0.1", resolve));
  return {
    url: `smtp://127.0.0.1:${port}`,
    letters,
    /** Waits for a letter to `address` with a link that starts with `start`, and returns the link. */
    linkTo: (address: string, start: string) =>
      until(
        `mail to ${address}`,
        () =>
          letters.filter(({ to }) => to === address).flatMap(({ body }) => body.split(/[\s：]+/))
            .find((word) => word.startsWith(start)),
      ),
    [Symbol.asyncDispose]: () => new Promise<void>((resolve) => server.close(resolve)),
  };
}
