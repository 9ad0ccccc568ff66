import { buildShards } from "../search-index.ts";
import { INDEX_FOLDER, type IndexMeta, type SearchDocument } from "../../islands/search/format.ts";
import { digest } from "../files.ts";
import type { Build, Document, Plugin } from "../plugin.ts";

/** Writes the index that islands/Search.tsx reads. It holds every post and page but drafts. */
export function search(): Plugin {
  return {
    name: "search",
    finish(build): void {
      const write = (name: string, content: unknown): string =>
        build.output.write(`/${INDEX_FOLDER}${name}.json`, JSON.stringify(content));
      // Oldest first, so that a new post leaves the other documents' numbers and files alone.
      const pages = build.documents.filter(({ entry }) => !entry.draft).reverse()
        .map((document) => searchable(document, build));
      const shards = buildShards(pages);
      const versions = [
        ...pages.map((page, number) => write(`doc-${number}`, page)),
        ...shards.map((shard, number) => write(`terms-${number}`, shard)),
      ];
      const version = digest(versions.join());
      write("meta", { shards: shards.length, version } satisfies IndexMeta);
    },
  };
}

function searchable({ entry, source, text }: Document, { site }: Build): SearchDocument {
  const terms = [...entry.categories, ...entry.tags].map(({ name }) => name).join(" · ");
  return {
    href: site.href(entry.url),
    title: entry.title.normalize("NFC"),
    lang: entry.lang,
    date: entry.pubDate?.toISOString(),
    text: [source.fields.description, text, terms].filter(Boolean).join(" ").normalize("NFC"),
  };
}
