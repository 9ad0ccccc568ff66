import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { SiteInfo, User } from "../../common/api-types.ts";
import type { AccountStrings } from "../../common/strings/account.ts";
import { AccountForms } from "../../common/ui/AccountForms.tsx";
import { profileChange } from "../../common/ui/form-input.ts";
import { announceUser, api } from "./client.ts";
import { useForm } from "./use-form.ts";

interface Props {
  base: string;
  t: AccountStrings;
  user: User;
  onDeleted: () => void;
}

/** The account forms, sent by script. */
export function Account({ base, t, user, onDeleted }: Props): JSX.Element | null {
  const [mail, setMail] = useState<boolean>();
  useEffect(() => {
    api<SiteInfo>(base, "site").then((site) => setMail(site.mail), () => setMail(false));
  }, []);

  const forms = {
    profile: useForm(t.errors, async (values) => {
      announceUser(await api<User>(base, "auth/profile", "PUT", profileChange(values, !!mail)));
      return t.profileSaved;
    }),
    password: useForm(t.errors, async (values, form) => {
      await api(base, "auth/password", "POST", values);
      form.reset();
      return t.passwordChanged;
    }),
    download: useForm(t.errors, async () => {
      saveJson(`${user.username}.json`, await api(base, "auth/export"));
    }),
    delete: useForm(t.errors, async (values) => {
      await api(base, "auth/account", "DELETE", values);
      onDeleted();
      announceUser(null);
    }),
    logout: useForm(t.errors, async () => {
      await api(base, "auth/logout", "POST", {});
      announceUser(null);
    }),
  };
  if (mail === undefined) return null;
  return <AccountForms base={base} t={t} user={user} mail={mail} forms={forms} />;
}

// A plain link would do on the site itself, but could not carry the embed's bearer token.
function saveJson(name: string, data: unknown): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(
    new Blob([JSON.stringify(data, null, 2)], { type: "application/json" }),
  );
  link.download = name;
  link.click();
}
