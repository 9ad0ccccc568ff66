import Engine from "libsql";
import { createHash } from "node:crypto";
import { join } from "node:path";

/** A short key for something that has no id. */
export function fingerprint(...parts: string[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 16);
}

/**
 * A scratch database that holds a whole export before any of it is imported. So a bad file changes
 * nothing, its records may come in any order, and memory does not grow with its size.
 */
export class Stage {
  /** Private, and removed with the stage. */
  readonly folder = Deno.makeTempDirSync({ prefix: "novablog-import-" });
  readonly #engine = new Engine(join(this.folder, "stage.db"));
  #tables = 0;

  constructor() {
    this.#engine.exec("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN");
    // The open file lives on without a name, so even a killed import leaves no copy behind.
    if (Deno.build.os !== "windows") Deno.removeSync(join(this.folder, "stage.db"));
  }

  list<Item>(): StagedList<Item> {
    return new StagedList(this.#engine, `list${this.#tables++}`);
  }

  [Symbol.dispose](): void {
    this.#engine.close();
    try {
      Deno.removeSync(this.folder, { recursive: true });
    } catch {
      // Windows keeps a file until the engine has let go of it.
    }
  }
}

interface Row {
  place: number;
  json: string;
  parentPlace: number | null;
}

/** Items in the order of the file, each with a unique key and perhaps its parent's. */
export class StagedList<Item> {
  size = 0;
  readonly #insert: Engine.Statement;
  readonly #byKey: Engine.Statement;
  readonly #byPlace: Engine.Statement;
  readonly #byParent: Engine.Statement;

  constructor(engine: Engine.Database, table: string) {
    engine.exec(`
      CREATE TABLE ${table} (place INTEGER PRIMARY KEY, key TEXT UNIQUE, parent TEXT, json TEXT);
      CREATE INDEX ${table}_parent ON ${table} (parent) WHERE parent IS NOT NULL`);
    this.#insert = engine.prepare(`INSERT OR IGNORE INTO ${table} VALUES (?, ?, ?, ?)`);
    this.#byKey = engine.prepare(`SELECT json FROM ${table} WHERE key = ?`);
    this.#byParent = engine.prepare(
      `SELECT json, place FROM ${table} WHERE parent = ? AND place > ? ORDER BY place LIMIT 1`,
    );
    this.#byPlace = engine.prepare(
      `SELECT place, json, (SELECT place FROM ${table} WHERE key = item.parent) AS parentPlace
       FROM ${table} item WHERE place = ?`,
    );
  }

  /** Gives false, and adds nothing, if the key is taken. */
  add(key: string | null, item: Item, parent: string | null = null): boolean {
    const { changes } = this.#insert.run([this.size, key, parent, JSON.stringify(item)]);
    this.size += changes;
    return changes > 0;
  }

  get(key: string): Item | undefined {
    const row = this.#byKey.get([key]) as Row | undefined;
    return row && JSON.parse(row.json);
  }

  hasChildren(key: string): boolean {
    return !this.childrenOf(key).next().done;
  }

  *childrenOf(key: string): Generator<Item> {
    for (let row = { place: -1 } as Row; (row = this.#byParent.get([key, row.place]) as Row);) {
      yield JSON.parse(row.json);
    }
  }

  /** Every item, in the file's order except that parents come first. A cycle is cut anywhere. */
  *[Symbol.iterator](): Generator<Item> {
    const seen = new Uint8Array(this.size);
    const at = (place: number): Row => this.#byPlace.get([place]) as Row;
    for (let start = 0; start < this.size; start++) {
      if (seen[start]) continue;
      const descendants: number[] = [];
      let row = at(start);
      for (seen[start] = 1; row.parentPlace !== null && !seen[row.parentPlace];) {
        descendants.push(row.place);
        row = at(row.parentPlace);
        seen[row.place] = 1;
      }
      yield JSON.parse(row.json);
      for (const place of descendants.reverse()) yield JSON.parse(at(place).json);
    }
  }
}
