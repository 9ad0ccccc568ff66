import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { LoginStrings } from "../common/strings/account.ts";
import { returnPath } from "../common/ui/return-to.ts";
import { useUser } from "./community/client.ts";
import { SignIn } from "./community/SignIn.tsx";

/** Signs a reader in, then returns them to `?next=` or to the page that they came from. */
export default function LoginForm({ base, t }: { base: string; t: LoginStrings }): JSX.Element {
  const user = useUser(base);
  useEffect(() => {
    if (!user) return;
    const next = [new URLSearchParams(location.search).get("next"), document.referrer]
      .map((address) => returnPath(address, new URL(base, location.href)))
      .find((path) => path && !path.startsWith(location.pathname));
    location.replace(next ?? base);
  }, [user]);
  return <SignIn base={base} t={t} />;
}
