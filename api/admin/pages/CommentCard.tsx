import type { JSX } from "preact";
import { uiLang } from "../../../common/lang.ts";
import { commentStrings } from "../../../common/strings/community.ts";
import { displayName } from "../../../common/ui/Avatar.tsx";
import { postPath, postTitle } from "../../site.ts";
import { type Action, ACTIONS, APPLIES_TO } from "../decisions.ts";
import type { QueuedComment } from "../queue.ts";
import { ActionButton } from "./parts.tsx";
import type { View } from "./view.ts";

/** The id of the form that the cards' checkboxes belong to. */
export const BULK_FORM = "bulk";

const KINDS: Partial<Record<Action, "primary" | "danger">> = {
  approve: "primary",
  delete: "danger",
};

/** A button for each action that fits any of `comments`. */
export function Decisions(
  { view, comments }: { view: View; comments: QueuedComment[] },
): JSX.Element {
  const fits = (action: Action): boolean =>
    comments.some(({ state, erased }) => !erased && APPLIES_TO[action].includes(state));
  return (
    <>
      <input type="hidden" name="seen_at" value={view.openedAt} />
      {ACTIONS.filter(fits).map((action) => (
        <ActionButton
          key={action}
          action={action}
          label={view.t.queue.actions[action]}
          kind={KINDS[action]}
        />
      ))}
    </>
  );
}

interface Props {
  view: View;
  comment: QueuedComment;
  /** Its place on the page, from 0. */
  row: number;
  selected: boolean;
}

/** One comment in the queue, with its context and its buttons. */
export function CommentCard({ view, comment, row, selected }: Props): JSX.Element {
  const { site } = view;
  const t = view.t.queue;
  const shared = commentStrings[uiLang(site.lang)];
  const { id, state, post_id, user_id, parent, held_for } = comment;
  const name = displayName(comment.user) || shared.anonymous;
  const held = state === "pending" || state === "spam";
  const sameWriter = user_id ? { user_id } : { q: comment.email || name };
  return (
    <article class="admin-card" id={`row-${row}`} data-state={state}>
      <header>
        <div>
          <p class="nb-row nb-meta">
            {user_id || comment.guest
              ? <a class="admin-name" href={view.link("comments", sameWriter)}>{name}</a>
              : <span class="admin-name">{name}</span>}
            {comment.by_author && <mark class="nb-author">{shared.author}</mark>}
            {comment.guest && <mark>{shared.guest}</mark>}
            {comment.banned && <mark class="admin-bad">{view.t.users.banned}</mark>}
            {view.params.state === "all" && <mark class="admin-state">{t.states[state]}</mark>}
          </p>
          <p class="nb-row nb-meta">
            <time datetime={comment.created_at}>{view.format("time", comment.created_at)}</time>
            {comment.edited && <span>{shared.edited}</span>}
            {comment.email && <span>{comment.email}</span>}
          </p>
        </div>
        {!comment.erased && (
          <label class="admin-select">
            <input type="checkbox" form={BULK_FORM} name="id" value={id} checked={selected} />
            <span class="admin-unseen">{t.select(name)}</span>
          </label>
        )}
      </header>
      {parent && (
        <blockquote class="admin-parent">
          <b>{t.replyTo(parent.name || shared.anonymous)}</b>
          {parent.state !== "approved" && ` (${t.states[parent.state]})`} {parent.excerpt}
        </blockquote>
      )}
      {comment.erased ? <p class="nb-note">{t.erased}</p> : (
        // The server rendered this from Markdown, with raw HTML off.
        <div
          class={held && hidesLinks(comment) ? "nb-body admin-show-links" : "nb-body"}
          dangerouslySetInnerHTML={{ __html: comment.content_html }}
        />
      )}
      {held && held_for && (
        <p class="admin-reason">
          {t.reasons[held_for]} {comment.spam_words.map((word) => <code key={word}>{word}</code>)}
        </p>
      )}
      <p class="nb-row nb-meta admin-context">
        <span>
          {t.on} <a href={view.filtered({ post_id })}>{postTitle(site, post_id)}</a>
        </span>
        {comment.post_gone && <mark class="admin-bad">{view.t.posts.gone}</mark>}
        {state === "approved" && <a href={`${postPath(site, post_id)}#comment-${id}`}>{t.view}</a>}
      </p>
      {!comment.erased && (
        <form class="admin-actions" method="post" action={view.formAt(row)}>
          <input type="hidden" name="id" value={id} />
          <Decisions view={view} comments={[comment]} />
        </form>
      )}
    </article>
  );
}

/** Whether a link's text may differ from its address, which a phone cannot show on hover. */
function hidesLinks({ content }: QueuedComment): boolean {
  return /\][(:]/.test(content);
}
