import { foldName } from "../../api/auth/users.ts";
import { addComments, nativeKey, type NewComment, ORPHANED } from "../comments.ts";
import type { Source } from "../source.ts";
import type { Stage } from "../stage.ts";
import { type Addition, addMissing, type Row, type StagedImport, type Target } from "../target.ts";
import { Accounts } from "./accounts.ts";
import type { Entry } from "./format.ts";
import { type Export, readExport } from "./read.ts";

const LIKES: Addition = {
  noun: "like",
  // The Go version could leave a like with neither a user nor a visitor.
  find: `SELECT 1 FROM likes WHERE post_id = :post_id AND user_id = :user_id
         UNION ALL SELECT 1 FROM likes WHERE post_id = :post_id AND ip_hash = :ip_hash
         UNION ALL SELECT 1 FROM likes
         WHERE coalesce(:user_id, :ip_hash) IS NULL AND post_id = :post_id
           AND coalesce(user_id, ip_hash) IS NULL AND created_at = :created_at`,
  insert: (isNew) =>
    `INSERT INTO likes (post_id, user_id, ip_hash, created_at)
     SELECT :post_id, :user_id, :ip_hash, :created_at WHERE ${isNew}`,
};

const SPAM_WORDS: Addition = {
  noun: "spam word",
  find: "SELECT 1 FROM spam_words WHERE word = :word",
  insert: (isNew) => `INSERT INTO spam_words SELECT :word WHERE ${isNew}`,
};

/** Of two counts the higher is kept, because adding them would double it at each import. */
function views(noun: string, table: string, key: string, column: string): Addition {
  return {
    noun,
    find: `SELECT 1 FROM ${table} WHERE ${key} = :${key} AND ${column} >= :${column}`,
    insert: (isNew) =>
      `INSERT INTO ${table} (${key}, ${column}) SELECT :${key}, :${column} WHERE ${isNew}
       ON CONFLICT (${key}) DO UPDATE SET ${column} = excluded.${column}`,
  };
}

const POST_VIEWS = views("post view count", "post_meta", "post_id", "view_count");
const DAILY_VIEWS = views("daily view count", "daily_counts", "day", "views");

function sourceKey({ source_key, id, created_at }: Entry<"comments">): string {
  return source_key ?? nativeKey(id, created_at);
}

function* comments({ report }: Target, staged: Export, accounts: Accounts): Generator<NewComment> {
  const list = staged.lists.comments;
  let done = 0;
  for (const comment of list) {
    report.progress("Comments", done++, list.size);
    const found = comment.parent_id ? list.get(String(comment.parent_id)) : undefined;
    const parent = found?.post_id === comment.post_id ? found : undefined;
    const user_id = comment.user_id && (accounts.ids.get(comment.user_id) ?? null);
    const changes = [
      comment.parent_id && !parent && ORPHANED,
      comment.user_id && !user_id && "account missing, now nameless",
    ];
    yield {
      ...comment,
      source_key: sourceKey(comment),
      parent_key: parent ? sourceKey(parent) : null,
      user_id,
      updated_at: comment.updated_at ?? comment.created_at,
      change: changes.filter(Boolean).join("; "),
    };
  }
}

function* likes({ report }: Target, staged: Export, { ids, erased }: Accounts): Generator<Row> {
  let done = 0;
  for (const like of staged.lists.likes) {
    report.progress("Likes", done++, staged.lists.likes.size);
    if (like.user_id === null) yield like;
    else if (!ids.has(like.user_id)) report.skip("like", "account missing");
    else if (erased.has(like.user_id)) report.skip("like", "account deleted here");
    else yield { ...like, user_id: ids.get(like.user_id)! };
  }
}

/** Visitors' likes are theirs only under the key that hashed them, and a database has one key. */
async function adoptVisitorKey({ db, dryRun, report }: Target, key: string): Promise<void> {
  const own = await db.get<{ value: string }>("SELECT value FROM secrets WHERE name = 'visitors'");
  if (own?.value === key) return;
  if (await db.get("SELECT 1 FROM likes WHERE ip_hash IS NOT NULL")) {
    return report.note("Visitors' likes in the file count, but cannot be taken back here.");
  }
  if (!dryRun) await db.run("INSERT OR REPLACE INTO secrets VALUES ('visitors', ?)", [key]);
  if (own) report.note("If the server is running, restart it, so that it knows visitors' likes.");
}

/** Reads what `novablog export` wrote. Writing it only adds: what is here already stays as it is. */
export async function read({ text }: Source, stage: Stage): Promise<StagedImport> {
  const staged = await readExport(text, stage);
  const { lists, visitorKey } = staged;
  return async (target) => {
    const accounts = new Accounts(target, staged);
    await accounts.write();
    await addComments(target, comments(target, staged, accounts));
    if (visitorKey && Iterator.from(lists.likes).some((like) => like.ip_hash)) {
      await adoptVisitorKey(target, visitorKey);
    }
    await addMissing(target, LIKES, likes(target, staged, accounts));
    await addMissing(target, POST_VIEWS, lists.post_views);
    await addMissing(target, DAILY_VIEWS, lists.daily_views);
    const words = Iterator.from(lists.spam_words).map(({ word }) => ({ word: foldName(word) }));
    await addMissing(target, SPAM_WORDS, words.filter(({ word }) => word));
  };
}
