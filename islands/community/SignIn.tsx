import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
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
  const root = useRef<HTMLDivElement>(null);
  const form = useForm(t.errors, async (values) => {
    setSentIn(mode);
    const answer = await api<Session>(base, `auth/${mode}`, "POST", values);
    if (mode === "forgot") return t.linkSent;
    announceUser(answer.user);
  });

  function switchTo(next: SignInMode): void {
    setMode(next);
    setSentIn(undefined);
  }

  useEffect(() => {
    if (mode !== "forgot") return;
    // The link that had the focus is gone.
    root.current!.querySelector("input")!.focus();
    // Should this fail, sending the form reports the same thing.
    api<SiteInfo>(base, "site").then((site) => setMail(site.mail), () => {});
  }, [mode]);

  const fresh = {
    onSubmit: form.onSubmit,
    error: mode === "forgot" && !mail ? t.errors.mail_off : undefined,
  };
  return (
    <div ref={root}>
      <SignInForms base={base} t={t} mode={mode} form={sentIn ? form : fresh} onMode={switchTo} />
    </div>
  );
}
