import {
  type SearchDocument,
  type Shard,
  shardOf,
  TEXT_START,
  weigh,
} from "../islands/search/format.ts";
import { fold, tokenize } from "../islands/search/tokens.ts";

/** About how many numbers a shard holds: some 30 KB of JSON. */
const SHARD_SIZE = 10_000;

/** One term's list, while documents are still being added. */
class Postings {
  list: number[] = [];
  #document = -1;
  #count = 0;
  #inTitle = false;
  #position = 0;

  /** Notes a word. Only its weight is kept. */
  addWord(document: number, position: number): void {
    this.#enter(document, position);
    this.list[this.list.length - 1] = weigh(++this.#count, this.#inTitle);
  }

  /** Notes a character with its position, from which any run can be found. */
  addCharacter(document: number, position: number): void {
    this.#enter(document, position);
    this.list[this.list.length - 1 - this.#count] = ++this.#count;
    this.list.push(position - this.#position);
    this.#position = position;
  }

  #enter(document: number, position: number): void {
    if (document === this.#document) return;
    this.list.push(document - Math.max(this.#document, 0), 0);
    this.#document = document;
    this.#count = this.#position = 0;
    this.#inTitle = position < TEXT_START;
  }
}

/** Indexes documents, whose text must be in NFC. This runs in the build, not in a browser. */
export function buildShards(documents: Pick<SearchDocument, "title" | "text">[]): Shard[] {
  const words = new Map<string, Postings>();
  const characters = new Map<string, Postings>();
  // Each spelling is folded once, not at every occurrence.
  const spellings = new Map<string, Postings>();
  const create = (): Postings => new Postings();
  const byFolded = (word: string): Postings => words.getOrInsertComputed(fold(word), create);

  function add(document: number, text: string, offset: number): void {
    for (const token of tokenize(text)) {
      let position = offset + token.start;
      if (!token.isRun) {
        spellings.getOrInsertComputed(token.text, byFolded).addWord(document, position);
        continue;
      }
      for (const character of token.text) {
        characters.getOrInsertComputed(character, create).addCharacter(document, position);
        position += character.length;
      }
    }
  }

  documents.forEach(({ title, text }, document) => {
    add(document, title.slice(0, TEXT_START - 1), 0);
    add(document, text, TEXT_START);
  });
  words.delete(""); // What a stray accent folds to.
  return split(words, characters);
}

function split(words: Map<string, Postings>, characters: Map<string, Postings>): Shard[] {
  const size = [...words, ...characters].reduce((sum, [, { list }]) => sum + list.length + 3, 0);
  const shards = Array.from(
    { length: Math.ceil(size / SHARD_SIZE) || 1 },
    (): Shard => ({ words: {}, characters: {} }),
  );
  for (const [term, { list }] of words) shards[shardOf(term, shards.length)].words[term] = list;
  for (const [term, { list }] of characters) {
    shards[shardOf(term, shards.length)].characters[term] = list;
  }
  return shards;
}
