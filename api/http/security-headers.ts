import type { SiteFacts } from "../site.ts";

/** Sent with every answer, whoever makes it. */
export const NO_SNIFF = { "X-Content-Type-Options": "nosniff" };

/** The app's answers depend on who asks, so no cache on the way may keep them. */
export const API_HEADERS = { ...NO_SNIFF, "Cache-Control": "no-store" };

/** No script but the site's files and the hashed inline ones; media and frames from anywhere. */
export function ownPolicy(site: SiteFacts): string {
  return [
    "default-src 'self'",
    ["script-src 'self'", ...site.scriptHashes ?? []].join(" "),
    "style-src 'self' 'unsafe-inline'",
    "img-src * data:",
    "media-src *",
    "frame-src 'self' https:",
    "object-src 'none'",
    "base-uri 'self'",
    "form-action 'self'",
    "frame-ancestors 'self'",
  ].join("; ");
}

/** The headers of anything that a browser shows as a page. */
export function documentHeaders(policy: string): Record<string, string> {
  return {
    ...NO_SNIFF,
    "Content-Security-Policy": policy,
    "Referrer-Policy": "strict-origin-when-cross-origin",
    "X-Frame-Options": "SAMEORIGIN",
  };
}
