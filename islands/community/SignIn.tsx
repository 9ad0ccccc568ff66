import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Session, SiteInfo } from "../../common/api-types.ts";
import type { LoginStrings } from "../../common/strings/account.ts";
import { SignInForms, type SignInMode } from "../../common/ui/SignInForms.tsx";
import { announceUser, api } from "./client.ts";
import { useForm } from "./use-form.ts";

/** Signs in, registers or asks for a reset link, without leaving the page. */
export function SignIn({ base, t }: { base: string; t: LoginStrings }): JSX.Element {
  const [mode, setMode] = useState<SignInMode>("login");
  const [sentIn, setSentIn] = useState<SignInMode>();
  const [mail, setMail] = useState(true);
  const form = useForm(t.errors, async (values) => {
    setSentIn(mode);
    const answer = await api<Session>(base, `auth/${mode}`, "POST", values);
    if (mode === "forgot") return t.linkSent;
    announceUser(answer.user);
  });

  function switchTo(next: SignInMode): void {
    setMode(next);
    setSentIn(undefined);
    // Should this fail, sending the form reports the same thing.
    if (next === "forgot") api<SiteInfo>(base, "site").then((site) => setMail(site.mail), () => {});
  }

  const fresh = {
    onSubmit: form.onSubmit,
    error: mode === "forgot" && !mail ? t.errors.mail_off : undefined,
  };
  return (
    <SignInForms base={base} t={t} mode={mode} form={sentIn ? form : fresh} onMode={switchTo} />
  );
}
