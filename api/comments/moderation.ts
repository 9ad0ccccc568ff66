import type { CommentStatus } from "../../common/comment-types.ts";
import { type Account, foldName } from "../auth/users.ts";
import type { Services } from "../services.ts";

const MAX_LINKS = 3;

/** Why a comment did not go straight onto the page. */
export type HoldReason = "honeypot" | "word" | "links" | "guest" | "first" | "all";

export interface Verdict {
  status: CommentStatus;
  held_for: HoldReason | "";
}

interface Submission {
  /** Null for a guest. */
  account: Account | null;
  guestName?: string;
  content: string;
  html: string;
  honeypot?: unknown;
  /** The comment being edited, which must not vouch for its own new text. */
  editedId?: number;
}

async function holdReason(
  { db, options }: Services,
  { account, guestName, content, html, honeypot, editedId = 0 }: Submission,
): Promise<HoldReason | ""> {
  if (account?.role === "admin") return "";
  if (honeypot) return "honeypot";
  const name = account ? account.nickname || account.username : guestName;
  const text = foldName(`${name} ${content}`);
  if (await db.get("SELECT 1 FROM spam_words WHERE instr(?, word)", [text])) return "word";
  if (html.split("<a ").length - 1 > MAX_LINKS) return "links";
  if (!account) return "guest";
  if (options.moderation !== "first") return options.moderation === "all" ? "all" : "";
  const trusted = await db.get(
    "SELECT 1 FROM comments WHERE user_id = ? AND state = 'approved' AND id <> ?",
    [account.id, editedId],
  );
  return trusted ? "" : "first";
}

/** Decides whether a comment is shown, held or filed as spam. Only a bot's is never looked at. */
export async function moderate(services: Services, submission: Submission): Promise<Verdict> {
  const held_for = await holdReason(services, submission);
  return { held_for, status: held_for === "honeypot" ? "spam" : held_for ? "pending" : "approved" };
}
