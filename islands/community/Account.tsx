import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { ProviderLink, Session, SiteInfo, User } from "../../common/api-types.ts";
import type { AccountStrings } from "../../common/strings/account.ts";
import { AccountForms } from "../../common/ui/AccountForms.tsx";
import { profileChange } from "../../common/ui/form-input.ts";
import { explain, type FormState } from "../../common/ui/form-state.ts";
import { announceUser, api } from "./client.ts";
import { finishTrip, tripFromHere } from "./provider-trip.ts";
import { useForm } from "./use-form.ts";

interface Props {
  base: string;
  t: AccountStrings;
  user: User;
  onDeleted: () => void;
}

type Links = { data: ProviderLink[] };

/** The account forms, sent by script. */
export function Account({ base, t, user, onDeleted }: Props): JSX.Element | null {
  const [site, setSite] = useState<Partial<SiteInfo>>();
  const [links, setLinks] = useState<ProviderLink[]>([]);
  const [returned, setReturned] = useState<FormState>();
  const mail = !!site?.mail;

  async function load(): Promise<SiteInfo> {
    await finishTrip(base, user.id).catch((failure) => setReturned(explain(failure, t.errors)));
    const info = await api<SiteInfo>(base, "site");
    if (info.providers.length > 0) setLinks((await api<Links>(base, "auth/providers")).data);
    return info;
  }
  useEffect(() => {
    const refresh = (): unknown => load().then(setSite, () => setSite((known) => known ?? {}));
    refresh();
    // Back may bring the page out of the browser's cache, as it was before a provider was linked.
    addEventListener("pageshow", refresh);
    return () => removeEventListener("pageshow", refresh);
  }, []);

  const unlink = useForm(t.errors, async ({ provider }) => {
    setReturned(undefined);
    setLinks((await api<Links>(base, `auth/providers/${provider}`, "DELETE")).data);
    return t.unlinked;
  });

  const forms = {
    profile: useForm(t.errors, async (values) => {
      announceUser(await api<User>(base, "auth/profile", "PUT", profileChange(values, mail)));
      return t.profileSaved;
    }),
    address: useForm(t.errors, async (values, form) => {
      const changed = await api<User>(base, "auth/email", "PUT", values);
      announceUser(changed);
      form.reset();
      return changed.pending_email ? t.address.linkSent : t.address.changed;
    }),
    confirm: useForm(t.errors, async () => {
      await api(base, "auth/email/link", "POST", {});
      return t.address.linkSent;
    }),
    password: useForm(t.errors, async (values, form) => {
      announceUser((await api<Session>(base, "auth/password", "POST", values)).user);
      form.reset();
      return t.passwordChanged;
    }),
    unlink: { ...unlink, ...returned },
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
  if (!site) return null;
  return (
    <AccountForms
      base={base}
      t={t}
      user={user}
      mail={mail}
      avatars={site.remote_avatars !== false}
      links={links}
      trip={tripFromHere(base, user.id)}
      forms={forms}
    />
  );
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
