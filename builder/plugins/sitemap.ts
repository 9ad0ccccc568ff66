import { escapeHtml } from "../../common/escape-html.ts";
import type { Plugin } from "../plugin.ts";

/** Writes `/sitemap.xml` and `/robots.txt`, unless the content folder has its own. */
export function sitemap(): Plugin {
  return {
    name: "sitemap",
    finish({ site, pages, output }): void {
      const urls = pages.filter(({ unlisted }) => !unlisted).map(({ url, entry }) => {
        const date = entry?.updatedDate ?? entry?.pubDate;
        const lastmod = date ? `<lastmod>${date.toISOString()}</lastmod>` : "";
        return `<url><loc>${escapeHtml(site.absolute(url))}</loc>${lastmod}</url>`;
      });
      const files = {
        "/sitemap.xml": [
          '<?xml version="1.0" encoding="UTF-8"?>',
          '<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">',
          ...urls,
          "</urlset>",
        ],
        "/robots.txt": [
          "User-agent: *",
          ...["/admin/", "/_/"].map((url) => `Disallow: ${site.href(url)}`),
          `Sitemap: ${site.absolute("/sitemap.xml")}`,
        ],
      };
      for (const [url, lines] of Object.entries(files)) {
        if (!output.has(url)) output.write(url, `${lines.join("\n")}\n`);
      }
    },
  };
}
