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
/** As how many numbers a term itself counts. */
const TERM_SIZE = 3;

type Kind = keyof Shard;
const KINDS: Kind[] = ["words", "characters"];

/**
 * The index of some documents in a row, as text, which takes a fraction of the memory. Both texts
 * have a line for each term.
 */
export type Batch = Record<Kind, { terms: string; runs: string }>;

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

  /** The first and last document, the list's length, and all but its first number. */
  toRun(): string {
    return `${this.list[0]} ${this.#document} ${this.list.length} ${this.list.slice(1)}`;
  }

  #enter(document: number, position: number): void {
    if (document === this.#document) return;
    this.list.push(document - Math.max(this.#document, 0), 0);
    this.#document = document;
    this.#count = this.#position = 0;
    this.#inTitle = position < TEXT_START;
  }
}

/** Indexes the documents from number `first` on, whose text must be in NFC. */
export function indexBatch(
  documents: Pick<SearchDocument, "title" | "text">[],
  first: number,
): Batch {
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

  documents.forEach(({ title, text }, index) => {
    add(first + index, title.slice(0, TEXT_START - 1), 0);
    add(first + index, text, TEXT_START);
  });
  words.delete(""); // What a stray accent folds to.
  const lines = (terms: Map<string, Postings>): Batch[Kind] => ({
    terms: [...terms.keys()].join("\n"),
    runs: Array.from(terms.values(), (postings) => postings.toRun()).join("\n"),
  });
  return { words: lines(words), characters: lines(characters) };
}

/** Joins batches, given in order, and gives each `Shard` as JSON. */
export function* joinBatches(batches: Batch[]): Generator<string> {
  const lists: Record<Kind, Map<string, { last: number; pieces: string[] }>> = {
    words: new Map(),
    characters: new Map(),
  };
  let size = 0;
  for (const batch of batches) {
    for (const kind of KINDS) {
      const runs = batch[kind].runs.split("\n");
      for (const [line, term] of batch[kind].terms.split("\n").entries()) {
        if (!term) continue;
        const [first, last, length, rest] = runs[line].split(" ");
        const list = lists[kind].getOrInsertComputed(term, () => ({ last: 0, pieces: [] }));
        size += Number(length) + (list.pieces.length ? 0 : TERM_SIZE);
        list.pieces.push(`${Number(first) - list.last},${rest}`);
        list.last = Number(last);
      }
    }
  }

  const shards = Array.from(
    { length: Math.ceil(size / SHARD_SIZE) || 1 },
    (): Record<Kind, Record<string, string[]>> => ({ words: {}, characters: {} }),
  );
  for (const kind of KINDS) {
    for (const [term, { pieces }] of lists[kind]) {
      shards[shardOf(term, shards.length)][kind][term] = pieces;
    }
  }
  const members = (terms: Record<string, string[]>): string =>
    Object.entries(terms).map(([term, pieces]) => `${JSON.stringify(term)}:[${pieces}]`).join();
  for (const { words, characters } of shards) {
    yield `{"words":{${members(words)}},"characters":{${members(characters)}}}`;
  }
}
