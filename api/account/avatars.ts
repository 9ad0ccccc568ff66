import type { Account } from "../auth/users.ts";
import type { Services } from "../services.ts";

/** The picture that readers are given: none from another site, if `REMOTE_AVATARS` is off. */
export function shownAvatar(
  { options, site }: Pick<Services, "options" | "site">,
  avatar: string,
): string {
  if (options.remoteAvatars || avatar === "") return avatar;
  return URL.parse(avatar)?.origin === new URL(site().url).origin ? avatar : "";
}

/** An account as its owner is shown it, with the same picture that others see. */
export function withShownAvatar(services: Services, account: Account): Account {
  return { ...account, avatar: shownAvatar(services, account.avatar) };
}
