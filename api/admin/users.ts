import * as z from "zod";
import type { PublicUser, Role } from "../../common/api-types.ts";
import { foldName, LEAVES_AN_ADMIN } from "../auth/users.ts";
import { type Database, now } from "../../db/database.ts";
import { ApiError } from "../errors.ts";
import { flag, parse } from "../http/input.ts";
import { cursor, oneOf, optional, searchText } from "./fields.ts";
import { cappedCount, type Slice, walk } from "./walk.ts";

/** An account as an admin sees it. */
export interface ManagedUser extends PublicUser {
  email: string;
  role: Role;
  banned: boolean;
  created_at: string;
  /** In any state, up to `COUNT_CAP`. */
  comment_count: number;
}

/** The groups that users can be filtered by. */
const USER_GROUPS = ["all", "admins", "banned"] as const;

const GROUP_INDEXES = {
  all: { ranges: ["WHERE true"], sortedBy: "id" },
  admins: { ranges: ["INDEXED BY users_admins WHERE role = 'admin'"], sortedBy: "id" },
  banned: {
    ranges: ["INDEXED BY users_banned WHERE banned_at IS NOT NULL"],
    sortedBy: "banned_at",
  },
};

const USER_JSON = `json_object(
  'id', c.id, 'username', c.username, 'nickname', c.nickname, 'avatar', c.avatar, 'email', c.email,
  'role', c.role, 'banned', json(iif(c.banned_at IS NULL, 'false', 'true')),
  'created_at', c.created_at, 'comment_count', ${cappedCount("comments WHERE user_id = c.id")})`;

/** SQL that is true if a name or the address of `user` holds the folded text `:name`. */
export function userMatches(user: string): string {
  return `instr(${user}.username_key || char(10) || ${user}.nickname_key || char(10) ||
                ${user}.email_key, :name)`;
}

/** The accounts that fit `query`, newest first. */
export function listUsers(db: Database, query: unknown): Promise<Slice<ManagedUser>> {
  const { group = "all", q = "", cursor } = parse(userQuery, query);
  return walk(db, {
    table: "users",
    ...GROUP_INDEXES[group],
    match: `c.deleted_at IS NULL AND ${userMatches("c")}`,
    json: USER_JSON,
    args: { name: foldName(q) },
  }, cursor);
}

const userQuery = z.object({ group: optional(oneOf(USER_GROUPS)), q: searchText, cursor });

/** One account, unless it is deleted. */
export async function findUser(db: Database, id: number): Promise<ManagedUser | undefined> {
  const found = await db.get<{ json: string }>(
    `SELECT ${USER_JSON} AS json FROM users c WHERE id = ? AND deleted_at IS NULL`,
    [id],
  );
  return found && JSON.parse(found.json);
}

/** Promotes, demotes, bans or unbans. One statement checks and writes, so an admin always stays. */
export async function changeUser(db: Database, id: number, input: unknown): Promise<ManagedUser> {
  const { role = null, banned } = parse(userChange, input);
  if (role === null && banned === undefined) {
    throw new ApiError("invalid_input", "role or banned is required.", { field: "role" });
  }
  const changed = await db.run(
    `UPDATE users SET role = coalesce(:role, role), updated_at = :now,
       banned_at = CASE :banned WHEN 1 THEN coalesce(banned_at, :now) WHEN 0 THEN NULL
                   ELSE banned_at END
     WHERE id = :id AND deleted_at IS NULL
       AND (:role IS NOT 'user' AND :banned IS NOT 1 OR ${LEAVES_AN_ADMIN})
     RETURNING id`,
    { id, role, banned: banned === undefined ? null : Number(banned), now: now() },
  );
  const user = await findUser(db, id);
  if (!user) throw new ApiError("not_found", "There is no such user.");
  if (!changed) throw new ApiError("last_admin", "Make someone else an admin first.");
  return user;
}

const userChange = z.object({ role: oneOf(["user", "admin"]).optional(), banned: flag });
