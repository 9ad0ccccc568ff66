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

/** A stretch of a term's list: its first and last document, its length, and all but its first number. */
type Run = [term: string, first: number, last: number, length: number, rest: string];

/** The index of some documents in a row. After an edit only that post's batch is made again. */
type Batch = Record<Kind, Run[]>;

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

  toRun(term: string): Run {
    return [term, this.list[0], this.#document, this.list.length, this.list.slice(1).join()];
  }

  #enter(document: number, position: number): void {
    if (document === this.#document) return;
    this.list.push(document - Math.max(this.#document, 0), 0);
    this.#document = document;
    this.#count = this.#position = 0;
    this.#inTitle = position < TEXT_START;
  }
}

/**
 * Indexes the documents from number `first` on, whose text must be in NFC. Gives a `Batch` as JSON,
 * which takes a fraction of the memory.
 */
export function indexBatch(
  documents: Pick<SearchDocument, "title" | "text">[],
  first: number,
): string {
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
  const runs = (terms: Map<string, Postings>): Run[] =>
    Array.from(terms, ([term, postings]) => postings.toRun(term));
  return JSON.stringify({ words: runs(words), characters: runs(characters) } satisfies Batch);
}

/** Joins batches, given in order, and gives each `Shard` as JSON. */
export function joinBatches(batches: string[]): string[] {
  const lists: Record<Kind, Map<string, { last: number; pieces: string[] }>> = {
    words: new Map(),
    characters: new Map(),
  };
  let size = 0;
  for (const json of batches) {
    const batch: Batch = JSON.parse(json);
    for (const kind of KINDS) {
      for (const [term, first, last, length, rest] of batch[kind]) {
        const list = lists[kind].getOrInsertComputed(term, () => ({ last: 0, pieces: [] }));
        size += length + (list.pieces.length ? 0 : TERM_SIZE);
        list.pieces.push(`${first - list.last},${rest}`);
        list.last = last;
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
  return shards.map(({ words, characters }) =>
    `{"words":{${members(words)}},"characters":{${members(characters)}}}`
  );
}
