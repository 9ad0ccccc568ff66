import { type CommentSort, REPLIES_PAGE_SIZE } from "../../common/comment-types.ts";
import type { Database } from "../../db/database.ts";
import { COMMENT_BYTES, COMMENT_JSON, type CommentRow, parseRows } from "./rows.ts";

/** What a comment adds to a list beside its text, about. */
const FIELD_BYTES = 500;

// Each names its index: the planner would sooner walk all of a post's comments than use it.

/** SQL, after `FROM`, for a post's listed top-level comments. */
export const threadsOf = (post: string): string =>
  `comments INDEXED BY comments_threads
   WHERE post_id = ${post} AND parent_id IS NULL AND listed = 1`;

/** SQL, after `FROM`, for a thread's listed replies. */
export const repliesTo = (thread: string): string =>
  `comments INDEXED BY comments_replies WHERE root_id = ${thread} AND listed = 1`;

// The size is summed from the rows' headers, so text that will not be sent is never read.
const pageSql = (direction: "ASC" | "DESC"): string => `
  WITH thread AS MATERIALIZED (
    SELECT id FROM ${threadsOf(":post")}
    ORDER BY created_at ${direction}, id ${direction} LIMIT :size OFFSET :offset),
  shown AS MATERIALIZED (
    SELECT id FROM thread
    UNION ALL
    SELECT reply.id FROM thread CROSS JOIN comments reply WHERE reply.id IN (
      SELECT id FROM ${repliesTo("thread.id")} ORDER BY created_at, id LIMIT :replies)
    LIMIT CAST(:maxBytes / ${FIELD_BYTES} + 1 AS INTEGER))
  SELECT thread_count, comment_count, iif(
    :replies = 0 OR (SELECT total(${COMMENT_BYTES} + ${FIELD_BYTES})
                     FROM shown CROSS JOIN comments c ON c.id = shown.id) <= :maxBytes,
    (SELECT json_group_array(${COMMENT_JSON}) FROM shown CROSS JOIN comments c ON c.id = shown.id),
    NULL) AS json
  FROM post_meta WHERE post_id = :post`;

const PAGE_SQL: Record<CommentSort, string> = { newest: pageSql("DESC"), oldest: pageSql("ASC") };

interface Counts {
  thread_count: number;
  comment_count: number;
}

/** The rows of a page, oldest first, and its post's counts. */
export interface PageRows extends Counts {
  rows: CommentRow[];
  /** How many replies each thread brought at most. */
  replyLimit: number;
}

/** Reads a page of threads with the replies that fit `maxBytes`: as a rule, in one statement. */
export async function readPageRows(
  db: Database,
  sort: CommentSort,
  page: { post: string; size: number; offset: number; maxBytes: number },
): Promise<PageRows> {
  /** Undefined if the page would be too large. */
  async function read(replies: number): Promise<PageRows | undefined> {
    const found = await db.get<Counts & { json: string | null }>(PAGE_SQL[sort], {
      ...page,
      replies,
    });
    const { json, ...counts } = found ?? { thread_count: 0, comment_count: 0, json: "[]" };
    return json ? { ...counts, rows: parseRows(json), replyLimit: replies } : undefined;
  }
  const whole = await read(REPLIES_PAGE_SIZE);
  if (whole) return whole;
  // Three replies are quick to measure, and if they are too many, so are ten and thirty.
  const few = await read(3);
  return few ? await read(30) ?? await read(10) ?? few : (await read(0))!;
}
