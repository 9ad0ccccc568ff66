import type { JSX } from "preact";
import type { ProviderInfo, ProviderLink } from "../api-types.ts";
import { fill } from "../lang.ts";
import type { AccountStrings } from "../strings/account.ts";
import { Outcome } from "./fields.tsx";
import type { FormState } from "./form-state.ts";

/** How a reader leaves for a provider. */
export interface Trip {
  base: string;
  /** Where they come back to. */
  next?: string;
  /** Prepares a link that is about to be followed. Only an embed on another origin needs to. */
  onLeave?: (event: { currentTarget: HTMLAnchorElement }) => void;
}

/** A link and not a form, which the page's `form-action` would not let out of the site. */
function TripLink(
  { base, next, onLeave, id, label }: Trip & { id: string; label: string },
): JSX.Element {
  return (
    <a
      class="nb-button"
      href={`${base}_/providers/${id}${next ? `?next=${encodeURIComponent(next)}` : ""}`}
      rel="nofollow"
      referrerpolicy="origin"
      onClick={onLeave}
    >
      {label}
    </a>
  );
}

/** A button for each provider to sign in with. */
export function ProviderButtons(
  { providers, label, ...trip }: Trip & { providers: ProviderInfo[]; label: string },
): JSX.Element {
  return (
    <div class="nb-panel" style={{ textAlign: "center" }}>
      {providers.map(({ id, name }) => (
        <TripLink key={id} {...trip} id={id} label={fill(label, { name })} />
      ))}
    </div>
  );
}

interface LinksProps extends Trip {
  t: AccountStrings;
  links: ProviderLink[];
  /** The form that unlinks. */
  form: FormState;
}

/** The providers that open an account, and those that could. */
export function ProviderLinks({ t, links, form, ...trip }: LinksProps): JSX.Element {
  const { base, next, onLeave } = trip;
  const row = ({ id, name, linked, linked_as }: ProviderLink): JSX.Element => {
    const label = fill(linked ? t.unlink : t.link, { name });
    return (
      <form
        key={id}
        class="nb-row"
        method="post"
        action={linked ? `${base}_/account?form=unlink#providers` : `${base}_/providers/${id}`}
        onSubmit={linked ? form.onSubmit : undefined}
      >
        <input type="hidden" name="provider" value={id} />
        <input type="hidden" name="next" value={next} />
        {!linked && onLeave
          ? <TripLink {...trip} id={id} label={label} />
          : <button type="submit" class="nb-button">{label}</button>}
        {linked && <span>{linked_as ? fill(t.linkedAs, { name: linked_as }) : t.linked}</span>}
      </form>
    );
  };
  return (
    <>
      <h2 id="providers">{t.providers}</h2>
      {links.map(row)}
      <Outcome form={form} />
    </>
  );
}
