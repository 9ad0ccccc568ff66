import { JSONParser } from "@streamparser/json";
import { foldName } from "../../api/auth/users.ts";
import { messageOf } from "../../common/errors.ts";
import { BadFile } from "../source.ts";
import type { Stage, StagedList } from "../stage.ts";
import { type Entry, FORMAT, type ListName, LISTS, VERSION } from "./format.ts";

/** An export, checked and staged. Users and comments are keyed by their ids in the file. */
export interface Export {
  lists: { [Name in ListName]: StagedList<Entry<Name>> };
  /** Keyed by every folded username of the file. */
  usernames: StagedList<true>;
  visitorKey?: string;
}

const NAMES = Object.keys(LISTS) as ListName[];
const NOT_OURS = `is JSON, but no NovaBlog export: it lacks "format": "${FORMAT}" or "version"`;

function stageEntry(staged: Export, name: ListName, index: unknown, value: unknown): void {
  const { data: entry, error } = LISTS[name].safeParse(value);
  if (error) {
    const [{ path, message }] = error.issues;
    throw new BadFile(`has a bad ${[`${name}[${index}]`, ...path].join(".")} (${message})`);
  }
  const key = "id" in entry ? String(entry.id) : null;
  const parent = "parent_id" in entry && entry.parent_id ? String(entry.parent_id) : null;
  const list: StagedList<unknown> = staged.lists[name];
  if (!list.add(key, entry, parent)) throw new BadFile(`has two ${name} with the id ${key}`);
  if ("username" in entry) staged.usernames.add(foldName(entry.username), true);
}

/** Reads an export, however it is indented and whatever the order of its keys. */
export async function readExport(text: AsyncIterable<string>, stage: Stage): Promise<Export> {
  const staged: Export = {
    lists: Object.fromEntries(NAMES.map((name) => [name, stage.list()])) as Export["lists"],
    usernames: stage.list(),
  };
  const header = new Map<unknown, unknown>();
  const parser = new JSONParser({
    paths: ["$.format", "$.version", "$.visitor_key", ...NAMES.map((name) => `$.${name}.*`)],
    keepStack: false,
  });
  parser.onValue = ({ key, value, stack }) => {
    if (stack.length > 1) return stageEntry(staged, stack[1].key as ListName, key, value);
    header.set(key, value);
    if (key === "version" && header.get("format") === FORMAT && Number(value) > VERSION) {
      throw new BadFile(`is from a newer NovaBlog (format version ${value}). Upgrade this one`);
    }
  };

  let line = 1;
  for await (const piece of text) {
    try {
      for (const [part] of piece.matchAll(/[^\n]*\n?/g)) {
        parser.write(part);
        if (part.endsWith("\n")) line++;
      }
    } catch (error) {
      if (error instanceof BadFile) throw error;
      throw new BadFile(`is not valid JSON at line ${line}: ${messageOf(error)}`);
    }
  }
  if (!parser.isEnded) throw new BadFile("is truncated: its JSON does not end");
  if (header.get("format") !== FORMAT || header.get("version") !== VERSION) {
    throw new BadFile(NOT_OURS);
  }
  const visitorKey = header.get("visitor_key");
  return typeof visitorKey === "string" && visitorKey ? { ...staged, visitorKey } : staged;
}
