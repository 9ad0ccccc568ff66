import * as z from "zod";
import { LIMITS } from "../../common/api-types.ts";
import { flag, isVisible, paragraphs, postId } from "../http/input.ts";

/** These show nothing, and JSON takes six bytes for each, which a list's budget does not count. */
const CONTROLS = /[^\P{Cc}\t\n\r]/gu;

const content = paragraphs(1, LIMITS.comment).overwrite((text) => text.replace(CONTROLS, ""))
  .refine(isVisible, "must not be blank");

/** Input that holds a comment's text and nothing else. */
export const contentInput = z.object({ content });

/** What a new comment takes from everybody. Guests add their own fields. */
export const newCommentInput = z.object({
  post_id: postId,
  content,
  parent_id: z.int("must be a comment's id").nullish(),
  website: z.unknown().optional(),
  notify: flag,
});
