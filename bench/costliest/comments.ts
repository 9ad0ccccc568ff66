import { BUSY_POST } from "../database.ts";
import { type Case, once } from "./case.ts";
import { LARGEST, marks, REPETITIVE } from "./stage.ts";

const POSTING = ["POST /api/comments", "POST /api/comments/preview", "POST /_/comments"];
const LISTING = ["GET /api/comments", "GET /_/comments"];

const COSTLY_TEXTS = {
  "near misses of a full word list": `${"a".repeat(980)} http://a.example/${"a".repeat(1000)}`,
  "nested quotes": ">".repeat(2000),
  "open brackets": "![".repeat(1000),
  "emphasis": "*a _b ".repeat(333),
  "links": "http://a.b ".repeat(181),
  "a link used 450 times": `[a]: http://a.example/${"字".repeat(170)}\n\n${"[a] ".repeat(450)}`,
  "combining marks": marks(2000),
};

const largeThreads = once(async (stage) => {
  const parent = await stage.threads("large", LARGEST, 10);
  await stage.comments({ count: 100, post: "large", text: LARGEST, parent });
  const writer = await stage.person();
  await stage.comments({ count: 100, post: "large", text: LARGEST, writer, status: "pending" });
  return { parent, writer };
});

const smallThreads = once((stage) => stage.threads("small", "a", 20));

const writing = (what: string, content: string): Case[] => [{
  routes: POSTING,
  what,
  ask: async (stage) => ({
    as: await stage.person(),
    query: { post_id: BUSY_POST },
    body: { post_id: BUSY_POST, content },
  }),
}, {
  routes: ["PUT /api/comments/:id"],
  what,
  async ask(stage) {
    const writer = await stage.person();
    const [id] = await stage.comments({ count: 1, post: BUSY_POST, text: LARGEST, writer });
    return { as: writer, id, body: { content } };
  },
}];

/** Reading and writing comments, likes and views. */
export const COMMENT_CASES: Case[] = [
  ...Object.entries(COSTLY_TEXTS).flatMap(([what, content]) => writing(what, content)),
  {
    routes: [...LISTING, "GET /api/comments/:id/replies", "GET /_/comments.xml"],
    what: "the largest comments, and 100 held",
    async ask(stage) {
      const { parent, writer } = await largeThreads(stage);
      return { as: writer, id: parent, query: { post_id: "large", page_size: 100 } };
    },
  },
  {
    routes: ["GET /_/comments"],
    what: "100 of the largest replies",
    async ask(stage) {
      const { parent } = await largeThreads(stage);
      return { query: { post_id: "large", thread_id: parent, replies_page: 1 } };
    },
  },
  {
    routes: LISTING,
    what: "the most comments that fit a page",
    async ask(stage) {
      await smallThreads(stage);
      return { as: await stage.person(), query: { post_id: "small", page_size: 100 } };
    },
  },
  {
    routes: LISTING,
    what: "a late page of 50,000 comments",
    ask: async (stage) => ({ as: await stage.person(), query: { post_id: BUSY_POST, page: 620 } }),
  },
  {
    routes: ["GET /api/comments/:id/location"],
    what: "the oldest of 50,000 comments",
    ask: async ({ db }) =>
      (await db.get("SELECT min(id) AS id FROM comments WHERE post_id = ?", [BUSY_POST]))!,
  },
  {
    routes: ["GET /api/comments/recent"],
    what: "50 of the largest comments",
    async ask(stage) {
      await stage.comments({ count: 50, post: "recent", text: LARGEST });
      return { as: await stage.person(), query: { limit: 50 } };
    },
  },
  {
    routes: ["DELETE /api/comments/:id"],
    what: "the reply that holds up 1,000 hidden ones",
    async ask(stage) {
      const [post, writer] = ["chain", await stage.person()];
      const above = await stage.comments({
        count: 1000,
        post,
        text: REPETITIVE,
        status: "spam",
        chained: true,
      });
      const [id] = await stage.comments({
        count: 1,
        post,
        text: "a",
        writer,
        parent: above.at(-1),
      });
      return { as: writer, id };
    },
  },
  {
    routes: [
      ...["GET", "POST"].map((method) => `${method} /api/likes`),
      "GET /api/likes/status",
      "POST /api/likes/toggle",
      "POST /_/like",
      "POST /api/views",
      "GET /health",
      "GET /api/health",
    ],
    what: "an id of combining marks",
    ask: () => ({
      query: { post_id: marks(100) },
      body: { post_id: marks(100), title: "a".repeat(60_000) },
    }),
  },
  {
    routes: ["POST /api/likes"],
    what: "an id of 30,000 combining marks",
    ask: () => ({ body: { post_id: marks(30_000) }, refused: 400 }),
  },
  {
    routes: ["GET /api/counts"],
    what: "100 source paths",
    ask: () => ({
      query: Array.from({ length: 100 }, (_, n) => ["post_id", `${"a/".repeat(45)}${n}.md`]),
    }),
  },
  {
    routes: ["GET /api/counts"],
    what: "3,000 empty ids",
    ask: () => ({ query: Array(3000).fill(["post_id", ""]), refused: 400 }),
  },
];
