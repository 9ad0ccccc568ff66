import { signUndo } from "../../api/admin/undo.ts";
import type { Services } from "../../api/services.ts";
import { now } from "../../db/database.ts";
import { BUSY_POST } from "../database.ts";
import { admin, type Ask, type Case, once } from "./case.ts";
import { LARGEST, listedWord, NEAR_MISS, REPETITIVE, type Stage } from "./stage.ts";

const excused = "works in steps";
const QUEUE = ["GET /api/admin/comments", "GET /admin/"];

const held = (post: string, text: string): (stage: Stage) => Promise<number[]> =>
  once((stage) => stage.comments({ count: 2000, post, text, status: "pending" }));
const [repetitive, largest] = [held("a", REPETITIVE), held("b", LARGEST)];

const CASES: Case[] = [{
  routes: QUEUE,
  what: "a search of a million comments that finds none",
  excused,
  ask: () => ({ query: { q: "nowhere", state: "approved" } }),
}, {
  routes: QUEUE,
  what: "a search in Cyrillic",
  excused,
  ask: () => ({ query: { q: "Широкая электрификация южных губерний", state: "approved" } }),
}, {
  routes: QUEUE,
  what: "a search that nearly matches everywhere",
  excused,
  ask: (stage) => repetitive(stage).then(() => ({ query: { q: NEAR_MISS, post_id: "a" } })),
}, {
  routes: QUEUE,
  what: "comments that nearly match a full word list",
  excused,
  ask: (stage) => repetitive(stage).then(() => ({ query: { post_id: "a" } })),
}, {
  routes: QUEUE,
  what: "a page of the largest comments",
  excused,
  ask: (stage) => largest(stage).then(() => ({ query: { post_id: "b" } })),
}, {
  routes: ["POST /api/admin/comments"],
  what: "approving 100 of the largest comments",
  async ask(stage) {
    const ids = await stage.comments({ count: 100, post: "c", text: LARGEST, status: "pending" });
    return { body: { action: "approve", ids } };
  },
}, {
  routes: ["POST /api/admin/comments"],
  what: "20,000 ids that are none",
  ask: () => ({ body: { action: "approve", ids: Array(20_000).fill("") }, refused: 400 }),
}, {
  routes: ["POST /api/admin/comments/:id/reply"],
  what: "approving and answering",
  async ask(stage) {
    const [id] = await stage.comments({ count: 1, post: BUSY_POST, text: "a", status: "pending" });
    return { id, body: { content: "![".repeat(1000) } };
  },
}, {
  routes: ["POST /api/admin/comments/ban", "POST /api/admin/comments/file"],
  what: "a writer of 2,000 of the largest comments",
  excused,
  ask: async (stage) => ({ body: { user_id: (await stage.prolific("approved")).id } }),
}, {
  routes: ["POST /api/admin/comments/ban", "POST /admin/"],
  what: "banning a guest among a million comments",
  excused,
  async ask(stage) {
    const [id] = await stage.comments({ count: 1, post: "d", text: "a" });
    await stage.db.run("UPDATE comments SET guest_name = id WHERE id = ?", [id]);
    return { body: { comment_id: id, id, action: "banWriter" } };
  },
}, {
  routes: ["POST /api/admin/comments/undo"],
  what: "a sweep of 2,000 of the largest comments",
  excused,
  async ask(stage) {
    const [{ id }, at] = [await stage.prolific("spam"), now()];
    await stage.db.run(
      "UPDATE comments SET sweep = :at, swept_from = 'approved', updated_at = :at WHERE user_id = :id",
      { at, id },
    );
    const keys = { links: stage.linkKey } as Services["keys"];
    return { body: { undo: await signUndo(keys, { at, sweep: at }) } };
  },
}, {
  routes: ["POST /api/admin/comments/purge"],
  what: "2,000 of the largest comments",
  excused,
  ask: async (stage) => ({ body: { state: "spam", user_id: (await stage.prolific("spam")).id } }),
}, {
  routes: ["GET /api/admin/users", "GET /admin/users"],
  what: "a search of 5,000 accounts that finds none",
  excused,
  ask: () => ({ query: { q: "\uFDFA".repeat(200) } }),
}, {
  routes: ["GET /api/admin/users", "GET /admin/users"],
  what: "a page of busy writers",
  ask: () => ({ query: { q: "reader" } }),
}, {
  routes: ["PUT /api/admin/users/:id", "POST /admin/users", "POST /api/admin/addresses/free"],
  what: "any account",
  async ask(stage) {
    const { id, email } = await stage.person();
    return { id, body: { banned: true, action: "ban", user: id, email } };
  },
}, {
  routes: ["GET /api/admin/posts", "GET /admin/posts"],
  what: "10,000 threads without a post",
  excused,
  ask: () => ({ query: { gone: "true" } }),
}, {
  routes: ["GET /admin/posts", "GET /api/admin/posts"],
  what: "20,000 posts",
  excused,
  ask: () => ({}),
}, {
  routes: ["POST /api/admin/spam-words"],
  what: "600 of the longest words",
  async ask(stage) {
    await stage.words(false);
    return { body: { words: Array.from({ length: 600 }, (_, n) => listedWord(1400 + n)) } };
  },
}, {
  routes: [
    ...["GET", "DELETE"].map((method) => `${method} /api/admin/spam-words`),
    ...["GET", "POST"].map((method) => `${method} /admin/spam-words`),
  ],
  what: "a full list",
  async ask(stage) {
    await stage.words();
    const words = Array.from({ length: 600 }, (_, n) => listedWord(n)).join("\n");
    return { query: { word: "a" }, body: { words } };
  },
}, {
  routes: [
    "GET /admin",
    "GET /api/admin/days",
    "GET /api/admin/summary",
    "GET /api/admin/notifications",
    "GET /admin/notifications",
    "POST /api/admin/notifications/discard",
    "POST /api/admin/notifications/retry",
    "POST /admin/notifications",
  ],
  what: "2,000 failures",
  ask: (stage) => stage.failures().then(() => ({ body: { action: "discard" } })),
}];

/** The admin's routes and pages. */
export const ADMIN_CASES = CASES.map((each): Case => ({
  ...each,
  ask: async (stage): Promise<Ask> => ({ ...await each.ask(stage), as: await admin(stage) }),
}));
