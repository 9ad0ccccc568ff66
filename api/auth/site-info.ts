import type { SiteInfo } from "../../common/api-types.ts";
import { offeredProviders } from "../providers/offered.ts";
import type { AppContext } from "../services.ts";

/** What an interface needs to know about the server. */
export function describeSite(c: AppContext): SiteInfo {
  const { options, site } = c.env.services;
  const { title, lang } = site();
  return {
    title,
    lang,
    guests: options.guestComments,
    mail: !!options.mail,
    registration: options.registration,
    providers: offeredProviders(options).map(({ id, name }) => ({ id, name })),
  };
}

/** Answers `GET /api/site`. */
export function siteInfo(c: AppContext): Response {
  return c.json(describeSite(c));
}
