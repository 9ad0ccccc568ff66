// The JSON that the API speaks. docs/api.md has the routes.

/** Readable by scripts and set beside the HttpOnly session cookie: "somebody is signed in". */
export const SIGNED_IN_COOKIE = "novablog_signed_in";

/** Limits on what people type, in code points. */
export const LIMITS = {
  username: { min: 3, max: 50 },
  password: { min: 6, max: 50 },
  email: 100,
  nickname: 50,
  avatar: 255,
  bio: 500,
  comment: 2000,
} as const;

/** How long a comment can be edited by its writer. */
export const EDIT_WINDOW_MS = 15 * 60 * 1000;

/** Replies come in pages of this size. */
export const REPLIES_PAGE_SIZE = 100;

/** Stable names for errors, so that an interface can translate them. */
export type ErrorCode =
  | "invalid_input"
  | "invalid_parent"
  | "invalid_link"
  | "sign_in_required"
  | "wrong_credentials"
  | "wrong_password"
  | "forbidden"
  | "cross_site"
  | "banned"
  | "comments_closed"
  | "edit_window_over"
  | "not_found"
  | "username_taken"
  | "email_taken"
  | "name_taken"
  | "last_admin"
  | "too_large"
  | "too_slow"
  | "rate_limited"
  | "mail_off"
  | "unavailable"
  | "internal";

/** The body of every error. `field` names the input at fault. */
export interface ErrorBody {
  error: string;
  code: ErrorCode;
  field?: string;
}

export type Role = "user" | "admin";

/** What anyone may know about a writer. A guest has id 0 and no username. */
export interface PublicUser {
  id: number;
  username: string;
  nickname: string;
  avatar: string;
}

/** An account as its owner sees it. */
export interface User extends PublicUser {
  email: string;
  bio: string;
  role: Role;
  notify_replies: boolean;
  created_at: string;
  updated_at: string;
}

export interface Session {
  token: string;
  user: User;
}

export type CommentStatus = "pending" | "approved" | "spam";

export interface Comment {
  id: number;
  post_id: string;
  /** Null for a guest and for a placeholder. */
  user_id: number | null;
  parent_id: number | null;
  content: string;
  content_html: string;
  status: CommentStatus;
  created_at: string;
  updated_at: string;
  /** Null for a placeholder. */
  user: PublicUser | null;
  /** A placeholder for a comment that is gone but still has replies. */
  deleted: boolean;
  edited: boolean;
  guest: boolean;
  /** Written by an admin: the site's author. */
  by_author: boolean;
}

/** A top-level comment with the first page of its replies. */
export interface Thread extends Comment {
  replies: Comment[];
  /** All its replies, on every page. */
  reply_count: number;
}

export interface Pagination {
  page: number;
  page_size: number;
  total: number;
  total_page: number;
}

export interface Paged<Item> {
  data: Item[];
  pagination: Pagination;
}

export interface CommentPage extends Paged<Thread> {
  /** Live comments and replies on the post. */
  comment_count: number;
  /** False when the post says `comments: false`. */
  open: boolean;
  /** Whether people may comment without an account. */
  guests: boolean;
  /** Whether the server can send mail. */
  mail: boolean;
}

/** What `POST /api/comments` takes. */
export interface NewComment {
  post_id: string;
  content: string;
  parent_id?: number | null;
  /** The honeypot: people never see it, so they leave it empty. */
  website?: string;
  guest_name?: string;
  guest_email?: string;
  /** Asks for mail about replies. */
  notify?: boolean;
}

/** Where a comment is, at the default page size. */
export interface CommentLocation {
  post_id: string;
  page: number;
  thread_id: number;
  /** The page of the thread's replies; 1 for the thread's first comment. */
  replies_page: number;
}

export interface LikeStatus {
  liked: boolean;
  like_count: number;
}

/** Counts by post id, spelled as they were asked for. */
export interface PostCounts {
  counts: Record<string, { comment_count: number; like_count: number }>;
}

/** What an interface needs to know about the server. */
export interface SiteInfo {
  title: string;
  lang: string;
  guests: boolean;
  mail: boolean;
}
