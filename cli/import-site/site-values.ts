import { knownZone } from "./dates.ts";
import type { OldSite } from "./old-site.ts";
import type { SiteValues } from "./result.ts";

const SAMPLE_HOST = /^(localhost|127\.0\.0\.1|(www\.)?(example\.(com|org)|yoursite\.com))$/;

/** The site's values that `_config.ts` will accept. */
export function checkedValues({ config, pages }: OldSite): SiteValues {
  const url = URL.parse(config.url?.replace(/^\/\//, "https://") ?? "");
  const isReal = url && /^https?:$/.test(url.protocol) && !SAMPLE_HOST.test(url.hostname);
  // Many Chinese blogs never set their language, or leave the theme's.
  const isChinese =
    pages.filter(({ body }) => /\p{Script=Han}{8}/u.test(body) && !/[ぁ-ん]/.test(body)).length >
      pages.length / 2;
  const lang = language(config.lang);
  const values = {
    ...config,
    description: config.description?.replace(/\s+/g, " "),
    url: isReal ? url.origin + url.pathname.replace(/\/*$/, "/") : undefined,
    lang: isChinese && !lang?.startsWith("zh") ? "zh-CN" : lang,
    timeZone: knownZone(config.timeZone),
  };
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value));
}

function language(written: string | undefined): string | undefined {
  try {
    return /^[a-z]{2,3}([-_]|$)/i.test(written ?? "")
      ? Intl.getCanonicalLocales(written!.replaceAll("_", "-"))[0]
      : undefined;
  } catch {
    return undefined;
  }
}
