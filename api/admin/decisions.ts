import { sign, verify } from "hono/jwt";
import * as z from "zod";
import type { CommentState } from "../comments/rows.ts";
import { now, type Statement } from "../../db/database.ts";
import { ApiError } from "../errors.ts";
import { parse, verbatim } from "../http/input.ts";
import { commentsApproved } from "../notifications/events.ts";
import type { Services } from "../services.ts";
import { oneOf } from "./fields.ts";

/** What a moderator can do to a comment. */
export const ACTIONS = ["approve", "hold", "spam", "delete", "restore"] as const;

export type Action = typeof ACTIONS[number];

/**
 * The states in which each action applies. Only `restore` touches a deleted comment, so approving
 * from an old page cannot publish what its writer has taken back since.
 */
export const APPLIES_TO: Record<Action, CommentState[]> = {
  approve: ["pending", "spam"],
  hold: ["approved", "spam"],
  spam: ["pending", "approved"],
  delete: ["pending", "approved", "spam"],
  restore: ["deleted"],
};

const RESULT = { approve: "approved", hold: "pending", spam: "spam", delete: "deleted" } as const;

const MAX_IDS = 100;

/** How many of the comments asked for were changed, and how many left alone. */
export interface Tally {
  changed: number;
  skipped: number;
}

/** Puts a comment into the state `to`, unless it has changed since `updated_at`. */
interface Move {
  id: number;
  to: CommentState;
  updated_at: string;
}

/** What an undo token holds: the time of the action, and each comment's state before it. */
type Undo = { at: string; before: Record<number, CommentState> };

// A deleted comment without text was erased with its writer's account.
const MOVE = `
  UPDATE comments SET updated_at = :at,
    status = iif(move.state = 'deleted', status, move.state),
    deleted_at = iif(move.state = 'deleted', :at, NULL)
  FROM (SELECT value ->> 'id' AS id, value ->> 'to' AS state, value ->> 'updated_at' AS updated_at
        FROM json_each(:moves)) move
  WHERE comments.id = move.id AND comments.updated_at = move.updated_at
    AND (deleted_at IS NULL OR content <> '')`;

/** Makes the moves and commits `alongside` with them. Gives how many were made. */
async function makeMoves(
  { db }: Services,
  moves: Move[],
  at: string,
  alongside: Statement[] = [],
): Promise<number> {
  const [, { changed }] = await db.batch<[undefined, { changed: number }]>([
    { sql: MOVE, args: { moves: JSON.stringify(moves), at } },
    { sql: "SELECT changes() AS changed" },
    ...alongside,
  ]);
  return changed;
}

/** Applies an action to each of the comments that it fits. `undo` takes that back. */
export async function decide(
  services: Services,
  input: unknown,
): Promise<Tally & { action: Action; undo: string | null }> {
  const { db, options, keys, outbox } = services;
  const { action, ids, seen_at } = parse(decision, input);
  const found = await db.all<
    Omit<Move, "to"> & { state: CommentState; status: CommentState; edited_at: string | null }
  >(
    `SELECT id, state, status, updated_at, edited_at FROM comments
     WHERE id IN (SELECT value FROM json_each(?))`,
    [JSON.stringify(ids)],
  );
  const fitting = found.filter(({ state, edited_at }) => {
    const unread = seen_at && edited_at && Date.parse(edited_at) > Date.parse(seen_at);
    return APPLIES_TO[action].includes(state) && !(action === "approve" && unread);
  });
  const moves = fitting.map(({ id, status, updated_at }): Move => {
    return { id, updated_at, to: action === "restore" ? status : RESULT[action] };
  });

  const at = now();
  const news = action === "approve" ? commentsApproved(options, moves.map(({ id }) => id)) : [];
  const changed = await makeMoves(services, moves, at, news);
  outbox.wake();
  const undo: Undo = { at, before: Object.fromEntries(fitting.map((row) => [row.id, row.state])) };
  return {
    action,
    changed,
    skipped: new Set(ids).size - changed,
    undo: changed > 0 ? await sign(undo, keys.links, "HS256") : null,
  };
}

const decision = z.object({
  action: oneOf(ACTIONS),
  ids: z.array(z.int("must be comments' ids"), "must be a list of comments' ids")
    .min(1, "must name a comment").max(MAX_IDS, `must name at most ${MAX_IDS} comments`),
  seen_at: z.iso.datetime({ offset: true, error: "must be a time in ISO 8601" }).optional(),
});

/** Gives each comment its own earlier state back, unless it has changed again since. */
export async function undoDecision(services: Services, input: unknown): Promise<Tally> {
  const { undo } = parse(undoInput, input);
  // Signed, because a page takes it from its address, which anybody can send to an admin.
  const { at, before } = await verify(undo, services.keys.links, "HS256").catch((cause) => {
    const message = "undo must be the token that an action gave.";
    throw new ApiError("invalid_input", message, { field: "undo", cause });
  }) as Undo;
  const moves = Object.entries(before).map(([id, to]) => ({ id: Number(id), to, updated_at: at }));
  const changed = await makeMoves(services, moves, now());
  return { changed, skipped: moves.length - changed };
}

const undoInput = z.object({ undo: verbatim(1, 8000) });
