import type { Paged } from "../api-types.ts";
import {
  type Comment,
  type CommentLocation,
  type CommentPage,
  REPLIES_PAGE_SIZE,
  type Thread,
} from "../comment-types.ts";

/** What a reader can do to a comment. */
export type Task = "reply" | "edit" | "delete";

/** A part of a post's comments, and perhaps one comment there and what to do with it. */
export interface Place extends Partial<Omit<CommentLocation, "post_id">> {
  /** Newest first when left out. */
  sort?: "oldest";
  comment?: number;
  task?: Task;
}

/** One post's comments: over HTTP for an island, from the database for a server page. */
export interface CommentSource {
  threads(page: number): Promise<CommentPage>;
  replies(threadId: number, page: number): Promise<Paged<Comment>>;
  locate(id: number): Promise<CommentLocation>;
}

/** Loads what is shown at `to`. A place that names a comment but no page is looked up first. */
export async function loadPlace(
  source: CommentSource,
  to: Place,
): Promise<{ comments: CommentPage; place: Place }> {
  const place = to.comment && !to.page ? { ...to, ...await locate(source, to.comment) } : to;
  let comments = await source.threads(place.page ?? 1);
  const { page, total_page } = comments.pagination;
  // Deleting a comment can take away the last page.
  if (page > 1 && page > total_page) comments = await source.threads(total_page || 1);

  const thread = comments.data.find(({ id }) => id === place.thread_id);
  const replies_page = place.replies_page ?? 1;
  if (!thread || replies_page <= 1 && hasFirstPage(thread)) {
    return { comments, place: { ...place, replies_page: 1 } };
  }
  const { data: replies } = await source.replies(thread.id, replies_page);
  const data = comments.data.map((each) => each === thread ? { ...thread, replies } : each);
  return { comments: { ...comments, data }, place: { ...place, replies_page } };
}

/** A very large list brings only the start of each thread's first page of replies. */
function hasFirstPage({ replies, reply_count }: Thread): boolean {
  return replies.length >= Math.min(reply_count, REPLIES_PAGE_SIZE);
}

async function locate(source: CommentSource, id: number): Promise<Place> {
  try {
    const { page, thread_id, replies_page } = await source.locate(id);
    return { page, thread_id, replies_page };
  } catch (failure) {
    const { code } = failure as { code?: string };
    if (code === "not_found" || code === "invalid_input") return { page: 1 };
    throw failure;
  }
}

/** The live comment with this id, if it is among those loaded. */
export function findComment(comments: CommentPage, id?: number): Comment | undefined {
  return comments.data.flatMap((thread) => [thread, ...thread.replies])
    .find((comment) => comment.id === id && !comment.deleted);
}

/** Where a reader stands once the comment at `place` is gone: at the one that it answered. */
export function afterDeleting(comment: Comment, place: Place): Place {
  return {
    ...place,
    page: place.page ?? 1,
    comment: comment.parent_id ?? undefined,
    task: undefined,
  };
}
