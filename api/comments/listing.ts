import type { Paged } from "../../common/api-types.ts";
import {
  type Comment,
  type CommentLocation,
  type CommentPage,
  REPLIES_PAGE_SIZE,
  type Thread,
} from "../../common/comment-types.ts";
import { currentAccount } from "../auth/session.ts";
import type { Database } from "../../db/database.ts";
import { ApiError } from "../errors.ts";
import { parse, parseId, positiveOr, postInput } from "../http/input.ts";
import { offsetOf, paginate } from "../http/paging.ts";
import type { AppContext, Services } from "../services.ts";
import { commentsOpen } from "../site.ts";
import { presentedGuestKey, storedGuestKey } from "./guests.ts";
import {
  type CommentRow,
  findComment,
  oldestFirst,
  selectComments,
  toComment,
  toPublicComment,
} from "./rows.ts";

const DEFAULT_PAGE_SIZE = 20;
const MAX_PAGE_SIZE = 100;

// Each names its index: the planner would sooner walk all of a post's comments than use it.
const threadsOf = (post: string): string =>
  `comments INDEXED BY comments_threads
   WHERE post_id = ${post} AND parent_id IS NULL AND listed = 1`;
const repliesTo = (thread: string): string =>
  `comments INDEXED BY comments_replies WHERE root_id = ${thread} AND listed = 1`;

const THREADS_WITH_REPLIES = `
  WITH thread AS MATERIALIZED (
    SELECT id FROM ${
  threadsOf(":post")
} ORDER BY created_at DESC, id DESC LIMIT :size OFFSET :offset)
  SELECT id FROM thread
  UNION ALL
  SELECT reply.id FROM thread CROSS JOIN comments reply WHERE reply.id IN (
    SELECT id FROM ${repliesTo("thread.id")} ORDER BY created_at, id LIMIT ${REPLIES_PAGE_SIZE})`;

/** Which page of which post is asked for. */
export interface ListQuery {
  post: string;
  page: number;
  size: number;
}

export function parseListQuery(query: Record<string, unknown>): ListQuery {
  return {
    post: parse(postInput, query).post_id,
    page: positiveOr(query.page, 1),
    size: positiveOr(query.page_size, DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE),
  };
}

async function count(db: Database, from: string, args: (string | number)[]): Promise<number> {
  return (await db.get<{ total: number }>(`SELECT count(*) AS total FROM ${from}`, args))!.total;
}

/** The asker's own comments on a post that wait for approval. */
export async function heldComments(c: AppContext, post: string): Promise<CommentRow[]> {
  const account = await currentAccount(c);
  const guestKey = presentedGuestKey(c);
  if (!account && !guestKey) return [];
  const held = "state = 'pending' AND post_id = :post";
  return selectComments(
    c.env.services.db,
    `SELECT id FROM comments INDEXED BY comments_user WHERE user_id = :user AND ${held}
     UNION ALL
     SELECT id FROM comments INDEXED BY comments_guest WHERE guest_key = :guest AND ${held}
     ORDER BY id DESC LIMIT ${MAX_PAGE_SIZE}`,
    { post, user: account?.id ?? null, guest: guestKey ? storedGuestKey(guestKey) : null },
  );
}

/** Shows held comments in place of their placeholders, and adds the others if `append`. */
function withHeld(rows: CommentRow[], held: CommentRow[], append: boolean): Comment[] {
  const isHeld = (row: CommentRow): boolean => held.some(({ id }) => id === row.id);
  const comments = rows.map((row) => isHeld(row) ? toComment(row) : toPublicComment(row));
  if (!append || held.length === 0) return comments;
  return [...comments, ...held.filter((row) => !row.listed).map(toComment)].sort(oldestFirst);
}

/** A page of threads. Without `held` it is the same for everybody. */
export async function readThreads(
  { db, options, site }: Services,
  { post, page, size }: ListQuery,
  held: CommentRow[],
): Promise<CommentPage> {
  const offset = offsetOf(page, size);
  const rows = await selectComments(db, THREADS_WITH_REPLIES, { post, size, offset });
  const counts = await db.get<{ thread_count: number; comment_count: number }>(
    "SELECT thread_count, comment_count FROM post_meta WHERE post_id = ?",
    [post],
  );
  const rowsByRoot = Map.groupBy(rows, (row) => row.root_id);
  const heldByRoot = Map.groupBy(held, (row) => row.root_id);
  const tops = withHeld(rowsByRoot.get(null) ?? [], heldByRoot.get(null) ?? [], page === 1);
  const data: Thread[] = [];
  for (const top of tops.reverse()) {
    const listed = rowsByRoot.get(top.id) ?? [];
    const reply_count = listed.length < REPLIES_PAGE_SIZE
      ? listed.length
      : await count(db, repliesTo("?"), [top.id]);
    const replies = withHeld(listed, heldByRoot.get(top.id) ?? [], reply_count === listed.length);
    data.push({ ...top, replies, reply_count });
  }
  return {
    data,
    pagination: paginate(page, size, counts?.thread_count ?? 0),
    comment_count: counts?.comment_count ?? 0,
    open: commentsOpen(site(), post),
    guests: options.guestComments,
    mail: Boolean(options.mail),
  };
}

/** A page of threads as the asker may see it. */
export async function listComments(
  c: AppContext,
  query: Record<string, unknown>,
): Promise<CommentPage> {
  const parsed = parseListQuery(query);
  return readThreads(c.env.services, parsed, await heldComments(c, parsed.post));
}

/** A comment that the asker can see, with all of theirs that are held on its post. */
async function visibleComment(c: AppContext, id: unknown): Promise<[CommentRow, CommentRow[]]> {
  const comment = await findComment(c.env.services.db, parseId(id));
  const held = comment ? await heldComments(c, comment.post_id) : [];
  if (comment?.listed || held.some((row) => row.id === comment?.id)) return [comment!, held];
  throw new ApiError("not_found", "There is no such comment.");
}

/** A page of the replies in a thread. The asker's held replies come on the last. */
export async function listReplies(
  c: AppContext,
  id: unknown,
  pageInput: unknown,
): Promise<Paged<Comment>> {
  const { db } = c.env.services;
  const [comment, held] = await visibleComment(c, id);
  const thread = comment.root_id ?? comment.id;
  const page = positiveOr(pageInput, 1);
  const rows = await selectComments(
    db,
    `SELECT id FROM ${repliesTo("?")} ORDER BY created_at, id LIMIT ${REPLIES_PAGE_SIZE} OFFSET ?`,
    [thread, offsetOf(page, REPLIES_PAGE_SIZE)],
  );
  const pagination = paginate(page, REPLIES_PAGE_SIZE, await count(db, repliesTo("?"), [thread]));
  const heldHere = held.filter((row) => row.root_id === thread);
  return { data: withHeld(rows, heldHere, page === (pagination.total_page || 1)), pagination };
}

/** The pages on which the asker finds a comment. */
export async function locateComment(c: AppContext, id: unknown): Promise<CommentLocation> {
  const { db } = c.env.services;
  const [comment] = await visibleComment(c, id);
  const top = comment.root_id ? (await findComment(db, comment.root_id))! : comment;
  const newerThreads = top.listed &&
    await count(db, `${threadsOf("?")} AND (created_at, id) > (?, ?)`, [
      top.post_id,
      top.created_at,
      top.id,
    ]);
  const repliesUpToIt = comment.listed
    ? await count(db, `${repliesTo("?")} AND (created_at, id) <= (?, ?)`, [
      top.id,
      comment.created_at,
      comment.id,
    ])
    : await count(db, repliesTo("?"), [top.id]);
  return {
    post_id: comment.post_id,
    page: Math.floor(newerThreads / DEFAULT_PAGE_SIZE) + 1,
    thread_id: top.id,
    replies_page: Math.ceil(repliesUpToIt / REPLIES_PAGE_SIZE) || 1,
  };
}
