import { uiLang } from "../../common/lang.ts";
import type { Site } from "../../common/site.ts";
import { markdownStrings } from "../../common/strings/markdown.ts";
import { placeOfField } from "../content/sources.ts";
import { escapeHtml } from "../../common/escape-html.ts";
import type { Build, Document, Plugin } from "../plugin.ts";
import { BuildError, displayPath } from "../report.ts";
import { isExternal, pageUrl } from "../urls.ts";

/** Turns `aliases` into the server's 301s, and into pages that do the same on a static host. */
export function redirects(): Plugin {
  let aliases = new Map<string, Document>();
  return {
    name: "redirects",
    prepare(build): void {
      aliases = readAliases(build);
    },
    finish({ site, output, report, manifest }): void {
      for (const [url, { source, entry }] of aliases) {
        if (output.has(url) || output.has(url.replace(/(?<=.)\/$/, ""))) {
          const message = "An alias is ignored, because a page has that address";
          report.warn({ ...placeOfField(source, "aliases"), message, detail: url });
          continue;
        }
        manifest.redirects[url] = entry.url;
        output.write(url, fallbackPage(site, entry.url));
      }
    },
  };
}

function readAliases({ documents, site, report }: Build): Map<string, Document> {
  const aliases = new Map<string, Document>();
  for (const document of documents) {
    const { source, entry } = document;
    for (const alias of source.fields.aliases) {
      // An old address may be given whole, with the host that the blog had then.
      const path = isExternal(alias)
        ? alias.replace(site.url, "/").replace(/^(\w+:)?\/\/[^/]*/, "")
        : alias;
      if (/[?#]/.test(path)) {
        const message = "An alias with a query or a fragment is ignored";
        report.warn({ ...placeOfField(source, "aliases"), message, detail: alias });
        continue;
      }
      try {
        const url = pageUrl(path);
        const owner = url === entry.url ? document : aliases.getOrInsert(url, document);
        if (owner !== document) {
          throw new BuildError(`Has the same alias as ${displayPath(owner.source.file)}: ${url}`);
        }
      } catch (error) {
        report.caught(error, placeOfField(source, "aliases"));
      }
    }
  }
  return aliases;
}

function fallbackPage(site: Site, url: string): string {
  const [link, canonical] = [site.href(url), site.absolute(url)].map(escapeHtml);
  const { moved } = markdownStrings[uiLang(site.lang)];
  return `<!DOCTYPE html><html lang="${site.lang}"><head><meta charset="utf-8"><title>${moved}</title>` +
    `<link rel="canonical" href="${canonical}"><meta http-equiv="refresh" content="0; url=${link}">` +
    `</head><body><a href="${link}">${moved}</a></body></html>`;
}
