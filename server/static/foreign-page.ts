import { Buffer } from "node:buffer";
import type { KnownPages } from "../../api/posts/known-pages.ts";
import { type SiteFacts, sitePath } from "../../api/site.ts";
import { messageOf } from "../../common/errors.ts";
import { log } from "../../common/log.ts";
import { normalizePostId } from "../../common/post-id.ts";
import type { StaticFile } from "./folder.ts";

// What can be learned from the pages of a site that another generator built.

/** The content of a page that may have the embed on it. */
export function pageWithEmbed({ type, bytes, path }: StaticFile): Buffer | undefined {
  if (!type.includes("html")) return undefined;
  const { buffer, byteOffset, length } = bytes ?? Deno.readFileSync(path);
  const page = Buffer.from(buffer, byteOffset, length);
  return page.includes("embed.js") || page.includes("<novablog-comments") ? page : undefined;
}

/** Notes the title and address of the posts whose comments are on the file served as `name`. */
export async function learnFromPage(
  name: string,
  file: StaticFile,
  { facts }: { facts: SiteFacts },
  pages: KnownPages,
): Promise<void> {
  try {
    const html = pageWithEmbed(file)?.toString();
    if (!html) return;
    const { readEmbedPage } = await import("../../common/embed-page.ts");
    const url = name.replace(/\/index\.html$/, "/");
    const { title, postIds } = readEmbedPage(html, sitePath(facts, url));
    const unlisted = postIds.map(normalizePostId).filter((id) => !facts.posts?.has(id));
    await pages.learnFromFile(unlisted, { title, url }, postIds.length > 1);
  } catch (error) {
    log("warn", `Could not note the title of ${name}`, { error: messageOf(error) });
  }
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
