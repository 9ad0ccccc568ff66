import type { Database } from "../../db/database.ts";
import { refuseAdminName } from "../auth/admin-names.ts";
import type { Account } from "../auth/users.ts";
import { fieldWithSpamWord } from "../comments/spam-words.ts";
import { ApiError } from "../errors.ts";
import type { Services } from "../services.ts";
import { shownAvatar } from "./avatars.ts";

type Texts<Field extends string> = Record<Field, string | null | undefined>;

/** Throws a 400 about the first of `fields` that holds a word from the admin's list. */
export async function refuseSpamWords(db: Database, fields: Texts<string>): Promise<void> {
  const field = await fieldWithSpamWord(db, fields);
  if (!field) return;
  throw new ApiError("blocked_word", `${field} holds a word that is not allowed here.`, { field });
}

/** Refuses a change that readers should not be shown. What stays as it was is not judged again. */
export async function screenProfile(
  services: Services,
  account: Account,
  fields: Texts<"nickname" | "avatar" | "bio">,
): Promise<void> {
  const changed = Object.fromEntries(
    Object.entries(fields).filter(([name, text]) => text !== account[name as keyof typeof fields]),
  );
  if (changed.avatar && !shownAvatar(services, changed.avatar)) {
    throw new ApiError("invalid_input", "avatar must be on this site.", { field: "avatar" });
  }
  const { db } = services;
  await refuseAdminName(db, changed.nickname ?? "", "nickname", account.id);
  if (account.role !== "admin") await refuseSpamWords(db, changed);
}
