import type { Database } from "../../db/database.ts";

/** The list, in order. */
export async function listSpamWords(db: Database): Promise<string[]> {
  const found = await db.get<{ json: string }>(
    "SELECT json_group_array(word) AS json FROM spam_words",
  );
  return JSON.parse(found!.json).sort();
}

/**
 * The form in which words are stored and searched for: no case, width, invisible characters or runs
 * of spaces. Stored lists depend on it. Piles of accents are cut and the two ligatures that stand
 * for whole phrases dropped, because they would make folding and searching slow.
 */
export function foldWords(text: string): string {
  return text.replace(/(\p{Grapheme_Extend}{8})\p{Grapheme_Extend}+|[\uFDFA\uFDFB]/gu, "$1")
    .normalize("NFKC").replace(/\p{Default_Ignorable_Code_Point}/gu, "")
    .replace(/\s+/g, " ").trim().toUpperCase().toLowerCase();
}

/** Those of `words` that `text` holds. */
export function wordsIn(text: string, words: string[]): string[] {
  if (words.length === 0) return [];
  const folded = foldWords(text);
  return words.filter((word) => folded.includes(word));
}

/** The name of the first of these fields that holds a listed word, such as in a profile. */
export async function fieldWithSpamWord<Name extends string>(
  db: Database,
  fields: Record<Name, string | null | undefined>,
): Promise<Name | undefined> {
  const words = await listSpamWords(db);
  return (Object.keys(fields) as Name[]).find((name) => wordsIn(fields[name] ?? "", words).length);
}
