import type { JSX } from "preact";
import { displayName } from "../../../common/ui/Avatar.tsx";
import { positiveOr } from "../../http/input.ts";
import type { AppContext } from "../../services.ts";
import { postTitle } from "../../site.ts";
import { decide, undoDecision } from "../decisions.ts";
import { listPosts } from "../posts.ts";
import { listQueue, parseQueueQuery, type QueuedComment } from "../queue.ts";
import { summarize } from "../summary.ts";
import { findUser } from "../users.ts";
import { BULK_FORM, CommentCard, Decisions } from "./CommentCard.tsx";
import { adminPage, type Notice } from "./layout.tsx";
import { Filter, ListEnd, Search } from "./parts.tsx";
import { GoneThreads } from "./posts.tsx";
import { submitUser, UserCard } from "./users.tsx";
import { backWith, outcomeOf, View } from "./view.ts";

function noticeOf(c: AppContext, { t }: View): Notice | string | undefined {
  const done = outcomeOf(c, t.queue.done);
  if (!done) return outcomeOf(c, { ...t.users.done, none: t.queue.noneSelected });
  const [changed, skipped] = ["changed", "skipped"].map((key) => positiveOr(c.req.query(key), 0));
  const sentences = [changed && done(changed), skipped && t.queue.skipped(skipped)];
  return { text: sentences.filter(Boolean).join(" "), undo: c.req.query("undo") };
}

/** The comments. With no filter it opens on those that wait or, if none does, on the latest. */
export async function showQueue(c: AppContext): Promise<Response> {
  const { services } = c.env;
  const query = parseQueueQuery(c.req.query());
  const { post_id, user_id, q } = query;
  const narrowed = Boolean(post_id || user_id || q);
  const summary = await summarize(services.db);
  const state = query.state ?? (narrowed ? "all" : summary.pending ? "pending" : "approved");
  const view = new View(c, { state });
  const slice = await listQueue(services, { ...query, state });
  const writer = user_id ? await findUser(services.db, user_id) : undefined;
  const isLanding = Object.keys(c.req.query()).length === 0;
  const gone = isLanding && await listPosts(services, { gone: "true" });

  const t = view.t.queue;
  const selected = c.req.query("select") === "all";
  const empty = !narrowed ? (state === "pending" ? t.nothingPending : t.empty) : (
    <>
      {view.t.noMatch}{" "}
      {state !== "all" && <a href={view.filtered({ state: "all" })}>{t.searchAll}</a>}
    </>
  );
  return adminPage(
    c,
    view,
    { section: "comments", notice: noticeOf(c, view), summary },
    <>
      {gone && <GoneThreads view={view} threads={gone} />}
      <Filter view={view} name="state" labels={t.states} counts={narrowed ? {} : { ...summary }} />
      <Search view={view} label={t.searchLabel} />
      {post_id && (
        <Chip
          view={view}
          name="post_id"
          text={t.onPost(postTitle(view.site, post_id))}
        />
      )}
      {!!user_id && (
        <Chip
          view={view}
          name="user_id"
          text={t.byWriter(displayName(writer ?? null) || `#${user_id}`)}
        />
      )}
      {writer && <UserCard view={view} user={writer} />}
      <Comments view={view} comments={slice.data} selected={selected} />
      <ListEnd view={view} slice={slice} empty={empty} />
    </>,
  );
}

/** A filter in force, as a link that removes it. */
function Chip({ view, name, text }: { view: View; name: string; text: string }): JSX.Element {
  return (
    <a class="admin-chip" href={view.filtered({ [name]: null })} title={view.t.queue.removeFilter}>
      {text}
    </a>
  );
}

function Comments(
  { view, comments, selected }: { view: View; comments: QueuedComment[]; selected: boolean },
): JSX.Element | null {
  const t = view.t.queue;
  if (comments.length === 0) return null;
  return (
    <div class="admin-list admin-queue">
      <a class="admin-select-all" href={view.here({ select: selected ? null : "all" })}>
        {selected ? t.selectNone : t.selectAll}
      </a>
      {comments.map((comment, row) => (
        <CommentCard key={comment.id} view={view} comment={comment} row={row} selected={selected} />
      ))}
      <form id={BULK_FORM} class="admin-dock admin-actions" method="post" action={view.here()}>
        <p>{t.selected}</p>
        <Decisions view={view} comments={comments} />
      </form>
    </div>
  );
}

/** Takes a decision on comments, its undoing, or the form on their writer's card. */
export async function submitQueue(c: AppContext): Promise<Response> {
  const { services } = c.env;
  const form = new URLSearchParams(await c.req.text());
  const values = Object.fromEntries(form);
  if (form.has("user")) return submitUser(c);
  if (form.has("undo")) {
    return backWith(c, { done: "undo", ...await undoDecision(services, values) });
  }
  const ids = form.getAll("id").map(Number);
  if (ids.length === 0) return backWith(c, { done: "none" });
  const { action, ...outcome } = await decide(services, { ...values, ids });
  return backWith(c, { done: action, ...outcome });
}
