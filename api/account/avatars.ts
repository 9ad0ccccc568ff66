import type { Services } from "../services.ts";

/** The picture that readers are given: none from another site, if `REMOTE_AVATARS` is off. */
export function shownAvatar(
  { options, site }: Pick<Services, "options" | "site">,
  avatar: string,
): string {
  if (options.remoteAvatars || avatar === "") return avatar;
  return URL.parse(avatar)?.origin === new URL(site().url).origin ? avatar : "";
}
