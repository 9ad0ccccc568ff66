import type { JSX } from "preact";
import type { PublicUser } from "../api-types.ts";

/** The name that a person goes by; empty once their account is deleted. */
export function displayName(user: PublicUser | null): string {
  return user?.nickname || user?.username || "";
}

/** A person's picture, laid over their initial, which shows if there is none or it fails. */
export function Avatar({ user }: { user: PublicUser | null }): JSX.Element {
  return (
    <span class="nb-avatar" aria-hidden="true" data-initial={[...displayName(user)][0]}>
      {user?.avatar && <img src={user.avatar} alt="" loading="lazy" referrerpolicy="no-referrer" />}
    </span>
  );
}
