import * as z from "zod";
import type { Comment } from "../../common/comment-types.ts";
import { foldName } from "../auth/users.ts";
import type { HoldReason } from "../comments/moderation.ts";
import { COMMENT_JSON, type CommentRow, type CommentState, toComment } from "../comments/rows.ts";
import { parse, postId } from "../http/input.ts";
import type { Services } from "../services.ts";
import { cursor, oneOf, optional, searchText } from "./fields.ts";
import { isGone } from "./posts.ts";
import { listSpamWords } from "../comments/spam-words.ts";
import { userMatches } from "./users.ts";
import { type Slice, type Walk, walk } from "./walk.ts";

/** The states that the queue can be filtered by. */
const STATE_FILTERS = ["pending", "approved", "spam", "deleted", "all"] as const;

const STATES = STATE_FILTERS.filter((state) => state !== "all");

/** A comment with what a moderator needs to judge it. */
export interface QueuedComment extends Comment {
  state: CommentState;
  held_for: HoldReason | "";
  /** The entries of the word list that it holds, if that is why it was held. */
  spam_words: string[];
  /** The writer's address, for an account and for a guest who gave one. */
  email: string;
  banned: boolean;
  /** Its text went with its writer's account, so it cannot be restored. */
  erased: boolean;
  post_gone: boolean;
  parent: { name: string; excerpt: string; state: CommentState } | null;
}

interface QueueRow extends Pick<QueuedComment, "held_for" | "email" | "parent"> {
  comment: CommentRow;
  banned: number;
}

const EXCERPT_LENGTH = 140;

const QUEUE_JSON = `json_object(
  'comment', ${COMMENT_JSON}, 'held_for', c.held_for,
  'email', coalesce((SELECT email FROM users WHERE id = c.user_id), c.guest_email),
  'banned', EXISTS (SELECT 1 FROM users WHERE id = c.user_id AND banned_at IS NOT NULL),
  'parent', (SELECT json_object(
               'name', coalesce(nullif(u.nickname, ''), u.username, p.guest_name), 'state', p.state,
               'excerpt', iif(length(p.content) > ${EXCERPT_LENGTH},
                              substr(p.content, 1, ${EXCERPT_LENGTH}) || '…', p.content))
             FROM comments p LEFT JOIN users u ON u.id = p.user_id WHERE p.id = c.parent_id))`;

const MATCH = `
  :state IN (c.state, 'all') AND (:post IS NULL OR c.post_id = :post)
  AND (:user IS NULL OR c.user_id = :user)
  AND (:name IS NULL OR c.content GLOB :pattern OR c.guest_name GLOB :pattern
       OR c.guest_email GLOB :pattern
       OR EXISTS (SELECT 1 FROM users u WHERE u.id = c.user_id AND ${userMatches("u")}))`;

const queueQuery = z.object({
  state: optional(oneOf(STATE_FILTERS)),
  post_id: optional(postId),
  user_id: optional(z.string().regex(/^\d{1,15}$/, "must be a whole number").transform(Number)),
  q: searchText,
  cursor,
});

/** Which comments are asked for. */
export type QueueQuery = z.output<typeof queueQuery>;

/** Checks the query of an address. */
export function parseQueueQuery(query: unknown): QueueQuery {
  return parse(queueQuery, query);
}

/** A GLOB pattern that finds `text` in either case. LIKE would know the cases of ASCII only. */
function anyCasePattern(text: string): string {
  const parts = [...text].map((character) => {
    const cases = new Set([character, character.toLowerCase(), character.toUpperCase()]);
    const single = [...cases].filter((form) => [...form].length === 1);
    return single.length > 1 || "*?[".includes(character) ? `[${single.join("")}]` : character;
  });
  return `*${parts.join("")}*`;
}

/** The index that leaves the fewest comments to look at. */
function narrowestIndex(query: QueueQuery): Pick<Walk<QueueRow>, "ranges" | "sortedBy"> {
  const states = !query.state || query.state === "all" ? STATES : [query.state];
  const byState = (range: string): string[] => states.map((state) => `${range} state = '${state}'`);
  if (query.user_id !== undefined) {
    return {
      ranges: byState("INDEXED BY comments_user WHERE user_id = :user AND"),
      sortedBy: "id",
    };
  }
  if (query.post_id) {
    return { ranges: ["INDEXED BY comments_post WHERE post_id = :post"], sortedBy: "id" };
  }
  return { ranges: byState("INDEXED BY comments_state WHERE"), sortedBy: "created_at" };
}

/** The comments that fit `query`, newest first. */
export async function listQueue(
  { db, site }: Services,
  query: QueueQuery,
): Promise<Slice<QueuedComment>> {
  const { state = "all", post_id = null, user_id = null, q = "" } = query;
  const { data, next } = await walk<QueueRow>(db, {
    table: "comments",
    ...narrowestIndex(query),
    match: MATCH,
    json: QUEUE_JSON,
    args: {
      state,
      post: post_id,
      user: user_id,
      pattern: anyCasePattern(q),
      name: foldName(q) || null,
    },
  }, query.cursor);
  const words = data.some((row) => row.held_for === "word") ? await listSpamWords(db) : [];
  const comments = data.map(({ comment: row, banned, ...more }): QueuedComment => {
    const comment = toComment(row);
    const { nickname, username } = comment.user!;
    const text = more.held_for === "word" && foldName(`${nickname || username} ${row.content}`);
    return {
      ...comment,
      ...more,
      state: row.state,
      spam_words: text ? words.filter((word) => text.includes(word)) : [],
      banned: Boolean(banned),
      erased: row.state === "deleted" && row.content === "",
      post_gone: isGone(site(), row.post_id),
    };
  });
  return { data: comments, next };
}
