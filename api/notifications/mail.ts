import { createTransport } from "nodemailer";
import { PLACEHOLDER_EMAIL } from "../auth/first-admin.ts";
import { writeLetter } from "./letters.ts";
import type { OutboxMessage, Sender } from "./outbox.ts";

const TIMEOUT_MS = 15_000;

/** Sends a message through `SMTP_URL`. */
export async function deliver(sender: Sender, message: OutboxMessage): Promise<void> {
  const { smtpUrl, from } = sender.options.mail!;
  const hasAddress = message.recipient !== PLACEHOLDER_EMAIL;
  // MAIL_FROM may be a shared mailbox: good enough for news, but not for the admin's reset link.
  if (!hasAddress && message.event === "password.reset") return;
  const letter = await writeLetter(sender, message);
  if (!letter) return;
  const transport = createTransport({
    url: smtpUrl,
    connectionTimeout: TIMEOUT_MS,
    greetingTimeout: TIMEOUT_MS,
    socketTimeout: TIMEOUT_MS,
  });
  await transport.sendMail({
    from,
    to: hasAddress ? { name: "", address: message.recipient } : from,
    subject: `[${sender.site().title}] ${letter.subject}`,
    text: letter.paragraphs.join("\n\n"),
    headers: {
      "Auto-Submitted": "auto-generated",
      ...letter.unsubscribeUrl && {
        "List-Unsubscribe": { prepared: true, value: `<${letter.unsubscribeUrl}>` },
        "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",
      },
    },
  });
}
