import { startPebble } from "../tests/support/pebble.ts";
import { ask } from "./ask.ts";
import { commentTexts } from "./comment-texts.ts";
import { BUSY_POST, PASSWORD, POSTS, SHORT_LIST, TYPICAL_POST } from "./database.ts";
import { startNginx } from "./nginx.ts";
import { dailyBackupOf, type Installation, startNovaBlog } from "./processes.ts";
import { medians, type Row } from "./report.ts";
import { wrk } from "./wrk.ts";

const SECONDS = 4;
const PAGE = `/blog/${TYPICAL_POST}/`;

const EVERY_PAGE = "/blog/post-{post}/";
const EVERY_LIST = `/api/comments?post_id=${SHORT_LIST}`;

/** A comment on each post in turn, except those that the reading measures use. */
export const COMMENT_WRITE = {
  path: "/api/comments",
  body: JSON.stringify({
    post_id: "new-{post}",
    content: `${commentTexts(10).slice(1, 7).join(" ").slice(0, 360)} {n}`,
  }),
  posts: POSTS,
};

/** Signs in one of the benchmark's readers, and gives the token. */
export async function signIn(origin: string, reader: number): Promise<string> {
  const { status, body } = await ask(`${origin}/api/auth/login`, {
    body: JSON.stringify({ username: `reader${reader}`, password: PASSWORD }),
  });
  if (status !== 200) throw new Error(`Signing in answered ${status}`);
  return JSON.parse(body).token;
}

/** Asks for `path` of every post once, as the first crawler after a start does. Gives its rate. */
async function crawl(origin: string, path: string): Promise<number> {
  const start = performance.now();
  let next = 0;
  await Promise.all(Array.from({ length: 8 }, async () => {
    while (next < POSTS) {
      await (await fetch(origin + path.replace("{post}", String(next++)))).bytes();
    }
  }));
  return POSTS / (performance.now() - start) * 1000;
}

/** The page's p99 while 20 people sign in over and over. */
async function p99DuringSignIns(origin: string): Promise<number> {
  let loading = true;
  const people = Array.from({ length: 20 }, async (_, reader) => {
    while (loading) await signIn(origin, reader);
  });
  const load = wrk({ origin, path: PAGE, seconds: SECONDS }).finally(() => loading = false);
  return (await Promise.all([load, ...people]))[0].p99Ms;
}

/** Throughput and latency, beside nginx. */
export async function benchRequests(
  installation: Installation,
  scratch: string,
  runs: number,
): Promise<Row[]> {
  await using server = await startNovaBlog(installation);
  const { origin } = server;
  await dailyBackupOf(installation);
  await using pebble = await startPebble();
  await using secure = await startNovaBlog(installation, pebble.settings);
  await using nginx = await startNginx(scratch, installation.siteDir, origin);
  const firstPass = [await crawl(origin, EVERY_PAGE), await crawl(origin, EVERY_LIST)];
  const token = await signIn(origin, 0);
  const rate = (path: string, extra = {}) => async (): Promise<number> =>
    (await wrk({ origin, path, posts: POSTS, seconds: SECONDS, ...extra })).perSecond;
  // Named in full, which spares nginx an inner redirect and a second open file.
  const peer = (path: string, extra = {}): () => Promise<number> =>
    rate(`${path}index.html`, { origin: nginx.origin, ...extra });

  const found = await medians(runs, {
    nginx: peer(PAGE),
    page: rate(PAGE),
    nginx3000: peer(EVERY_PAGE, { posts: 3000 }),
    pages3000: rate(EVERY_PAGE, { posts: 3000 }),
    nginxAll: peer(EVERY_PAGE),
    pages: rate(EVERY_PAGE),
    lists: rate(EVERY_LIST),
    nginxTls: peer(PAGE, { origin: nginx.secureOrigin }),
    tls: rate(PAGE, { origin: secure.origin }),
    list: rate(`/api/comments?post_id=${TYPICAL_POST}`),
    like: rate(`/api/likes/status?post_id=${TYPICAL_POST}`),
    write: rate(COMMENT_WRITE.path, { ...COMMENT_WRITE, token }),
    busyLists: rate(`/api/comments?post_id=${BUSY_POST}&page={post}`, { posts: 625 }),
    likes: rate("/api/likes/status?post_id=post-{post}"),
    quietP99: async () => (await wrk({ origin, path: PAGE, seconds: SECONDS })).p99Ms,
    busyP99: () => p99DuringSignIns(origin),
  });

  const row = (measure: string, value: number, peer: keyof typeof found, least?: number): Row => ({
    measure,
    result: `${Math.round(value)}/s, ${(value / found[peer]).toFixed(3)}x ${
      peer === "page" ? "the busy post" : "nginx"
    } (${Math.round(found[peer])}/s)`,
    target: least ? `at least ${least}x` : undefined,
    met: value / found[peer] >= (least ?? 0),
  });
  const slowdown = found.busyP99 / found.quietP99;
  return [
    row("One busy post", found.page, "nginx", 0.6),
    row("Every post in turn, of 3,000", found.pages3000, "nginx3000", 0.25),
    row("Every post in turn, of 10,000", found.pages, "nginxAll", 0.25),
    row("Every post's 20 comments in turn", found.lists, "nginxAll", 0.07),
    row("One busy post over HTTPS", found.tls, "nginxTls", 0.3),
    row("One busy list, 20 threads with replies", found.list, "page", 0.5),
    row("One busy like status", found.like, "page", 0.4),
    row("Comment writes", found.write, "page", 0.06),
    row("Every page of 50,000 comments in turn", found.busyLists, "page"),
    row("Every post's like status in turn", found.likes, "page"),
    {
      measure: "The first pass after a start: pages, lists",
      result: `${firstPass.map(Math.round).join("/s, ")}/s`,
    },
    {
      measure: "Page p99 while 20 people sign in",
      result: `${found.busyP99.toFixed(1)} ms, ${slowdown.toFixed(1)}x quiet`,
      target: "at most 5x",
      met: slowdown <= 5,
    },
  ];
}
