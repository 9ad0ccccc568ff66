// Reads configuration and front matter, whose values may be of any type.
import { isRecord } from "../../builder/content/keys.ts";

/** A table of unchecked values. */
export type Data = Record<string, unknown>;

/** The value at a path of keys, such as `params.author.name`. Their case does not count. */
export function valueAt(data: unknown, path: string): unknown {
  return path.toLowerCase().split(".").reduce((table, key) => {
    const entries = isRecord(table) ? Object.entries(table) : [];
    return entries.findLast(([name]) => name.toLowerCase() === key)?.[1];
  }, data);
}

function asText(value: unknown): string {
  return typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
}

/** The first text at any of some paths. */
export function textAt(data: unknown, ...paths: string[]): string | undefined {
  return paths.map((path) => asText(valueAt(data, path))).find(Boolean);
}

/** One text or a list of them, as a list. */
export function listAt(data: unknown, path: string): string[] {
  return [valueAt(data, path)].flat(2).map(asText).filter(Boolean);
}

/** The table at a path, or an empty one. */
export function tableAt(data: unknown, path: string): Data {
  const value = valueAt(data, path);
  return isRecord(value) ? value : {};
}

/** One table or a list of them, as a list. */
export function tablesAt(data: unknown, path: string): Data[] {
  return [valueAt(data, path)].flat().filter(isRecord);
}

/** A switch, or nothing where it is not set. */
export function flagAt(data: unknown, path: string): boolean | undefined {
  const value = String(valueAt(data, path));
  if (/^(true|yes|on|1)$/i.test(value)) return true;
  return /^(false|no|off|0)$/i.test(value) ? false : undefined;
}

/** Lays tables over one another, at every depth. The last wins. */
export function merge(...tables: Data[]): Data {
  const merged = new Map<string, unknown>();
  for (const [key, value] of tables.flatMap(Object.entries)) {
    const earlier = merged.get(key);
    merged.set(key, isRecord(earlier) && isRecord(value) ? merge(earlier, value) : value);
  }
  return Object.fromEntries(merged);
}
