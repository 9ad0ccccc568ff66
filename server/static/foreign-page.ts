import { createHash } from "node:crypto";

// What can be learned from the pages of a site that another generator built.

/**
 * Such a site's theme is not ours to restrict, so its pages keep the scripts that they were built
 * with. Inline script that is not in the file stays blocked.
 */
export function foreignPolicy(html: string): string {
  const hashes = new Set<string>();
  for (const [, tag, code] of html.matchAll(/<script\b([^>]*)>(.*?)<\/script\s*>/gis)) {
    if (!code || /\btype=["']?application\/(ld\+)?json/i.test(tag)) continue;
    // Browsers hash the text after they have normalised its line ends.
    const hash = createHash("sha256").update(code.replace(/\r\n?/g, "\n")).digest("base64");
    hashes.add(`'sha256-${hash}'`);
  }
  const scripts = ["'self'", "https:", "'wasm-unsafe-eval'", ...hashes].join(" ");
  return `script-src ${scripts}; object-src 'none'; base-uri 'self'; frame-ancestors 'self'`;
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

function decodeEntities(text: string): string {
  return text.replace(/&(#x[\da-f]{1,5}|#\d{1,6}|\w+);/gi, (entity, name: string) => {
    return name[0] === "#"
      ? String.fromCodePoint(Number(`0${name.slice(1)}`))
      : ENTITIES[name] ?? entity;
  });
}

/** The site's name, language and icon, as its home page gives them. */
export function describeHomePage(html: string): { title: string; lang?: string; icon: string } {
  const iconLink = html.match(/<link\b[^>]*>/gi)
    ?.find((link) => /\srel=["']?(shortcut )?icon\b/i.test(link));
  const href = /\shref=(?:"([^"]*)"|'([^']*)'|([^\s>]+))/i.exec(iconLink ?? "");
  return {
    title: decodeEntities(/<title[^>]*>([^<]+)/i.exec(html)?.[1].trim() ?? ""),
    lang: /<html[^>]*\slang=["']?([\w-]+)/i.exec(html)?.[1],
    icon: decodeEntities(href?.slice(1).join("") ?? ""),
  };
}
