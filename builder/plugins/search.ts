import { INDEX_FOLDER, type IndexMeta, type SearchDocument } from "../../islands/search/format.ts";
import { digest } from "../files.ts";
import type { Build, Document, Plugin } from "../plugin.ts";
import { type Batch, indexBatch, joinBatches } from "../search-index.ts";

/** How many documents are indexed together. After an edit, only its batch is indexed again. */
const BATCH_SIZE = 64;

/** A batch's index, and the versions of its documents' files. */
interface Indexed {
  index: Batch;
  versions: string[];
}

/** Writes the index that islands/Search.tsx reads. It holds all but drafts and unlisted pages. */
export function search(): Plugin {
  return {
    name: "search",
    finish(build): void {
      const { output } = build;
      // Oldest first, so that a new post leaves the other documents' numbers and files alone.
      const documents = build.documents.filter(({ entry }) => !entry.draft && !entry.unlisted)
        .reverse();
      const batches: Indexed[] = [];
      for (let first = 0; first < documents.length; first += BATCH_SIZE) {
        batches.push(writeBatch(documents.slice(first, first + BATCH_SIZE), first, build));
      }
      const shards = joinBatches(batches.map(({ index }) => index))
        .map((shard, number) => output.write(urlOf(`terms-${number}`), shard)).toArray();
      const version = digest([...batches.flatMap(({ versions }) => versions), ...shards].join());
      const meta: IndexMeta = { shards: shards.length, version };
      output.write(urlOf("meta"), JSON.stringify(meta));
    },
  };
}

function urlOf(name: string): string {
  return `/${INDEX_FOLDER}${name}.json`;
}

function writeBatch(documents: Document[], first: number, build: Build): Indexed {
  const { cache, output, fingerprint } = build;
  const url = (index: number): string => urlOf(`doc-${first + index}`);
  const input = documents.map((document) => searchable(document, document.textVersion, build));
  const key = `search ${fingerprint} ${first} ${digest(JSON.stringify(input))}`;
  const known = cache.get<Indexed>(key);
  if (known?.versions.every((version, index) => output.keep(url(index), version))) return known;
  const pages = documents.map((document) => searchable(document, document.text, build));
  return cache.set(key, {
    index: indexBatch(pages, first),
    versions: pages.map((page, index) => output.write(url(index), JSON.stringify(page))),
  });
}

function searchable({ entry, source }: Document, text: string, { site }: Build): SearchDocument {
  const terms = [...entry.categories, ...entry.tags].map(({ name }) => name).join(" · ");
  return {
    href: site.href(entry.url),
    title: entry.title.normalize("NFC"),
    lang: entry.lang,
    date: entry.pubDate?.toISOString(),
    text: [source.fields.description, text, terms].filter(Boolean).join(" ").normalize("NFC"),
  };
}
