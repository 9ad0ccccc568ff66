import type { JSX } from "preact";
import type { LikeStatus } from "../comment-types.ts";
import type { LikeStrings } from "../strings/community.ts";
import type { FormState } from "./form-state.ts";

interface Props extends Pick<FormState, "error" | "onSubmit"> {
  base: string;
  postId: string;
  t: LikeStrings;
  status?: LikeStatus;
}

/** The like button. It is a form, so it works with scripts off too. */
export function LikeForm({ base, postId, t, status, error, onSubmit }: Props): JSX.Element {
  return (
    <form class="nb-like" method="post" action={`${base}_/like`} onSubmit={onSubmit}>
      <button type="submit" name="post_id" value={postId} aria-pressed={!!status?.liked}>
        {t.like} <span>{status?.like_count}</span>
      </button>
      <span role="alert">{error}</span>
    </form>
  );
}
