import { get } from "node:http";
import { buffer } from "node:stream/consumers";
import { BUSY_POST, PASSWORD, POSTS, TYPICAL_POST } from "./database.ts";
import { type Installation, startNginx, startNovaBlog } from "./processes.ts";
import { medians, type Row } from "./report.ts";
import { ACCEPT_ENCODING, wrk } from "./wrk.ts";

const SECONDS = 4;
const PAGE = `/blog/${TYPICAL_POST}/`;

/** A comment on each post in turn, except those that the reading measures use. */
export const COMMENT_WRITE = {
  path: "/api/comments",
  body: '{"post_id":"new-{post}","content":"Thanks, this **helped** me. {n}"}',
  posts: POSTS,
};

/** Signs in one of the benchmark's readers, and gives the token. */
export async function signIn(origin: string, reader: number): Promise<string> {
  const response = await fetch(`${origin}/api/auth/login`, {
    method: "POST",
    body: JSON.stringify({ username: `reader${reader}`, password: PASSWORD }),
  });
  if (!response.ok) throw new Error(`Signing in answered ${response.status}`);
  return (await response.json()).token;
}

/** Unlike `fetch`, leaves the body compressed. */
function fetchAsSent(url: string): Promise<[Uint8Array, Headers]> {
  return new Promise((resolve, reject) => {
    get(
      url,
      { agent: false, headers: { "Accept-Encoding": ACCEPT_ENCODING } },
      async (response) => {
        const { connection: _, ...headers } = response.headers as Record<string, string>;
        resolve([await buffer(response), new Headers(headers)]);
      },
    ).on("error", reject);
  });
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
  await using nginx = await startNginx(scratch, ...await fetchAsSent(origin + PAGE));
  const token = await signIn(origin, 0);
  const rate = (path: string, extra = {}) => async (): Promise<number> =>
    (await wrk({ origin, path, posts: POSTS, seconds: SECONDS, ...extra })).perSecond;

  const found = await medians(runs, {
    nginx: rate("/index.html", { origin: nginx.origin }),
    page: rate(PAGE),
    list: rate(`/api/comments?post_id=${TYPICAL_POST}`),
    like: rate(`/api/likes/status?post_id=${TYPICAL_POST}`),
    write: rate(COMMENT_WRITE.path, { ...COMMENT_WRITE, token }),
    pages: rate("/blog/post-{post}/"),
    lists: rate("/api/comments?post_id=post-{post}"),
    busyLists: rate(`/api/comments?post_id=${BUSY_POST}&page={post}`, { posts: 625 }),
    likes: rate("/api/likes/status?post_id=post-{post}"),
    quietP99: async () => (await wrk({ origin, path: PAGE, seconds: SECONDS })).p99Ms,
    busyP99: () => p99DuringSignIns(origin),
  });

  const row = (measure: string, value: number, peer: "nginx" | "page", least?: number): Row => ({
    measure,
    result: `${Math.round(value)}/s, ${(value / found[peer]).toFixed(2)}x ${peer}`,
    target: least ? `at least ${least}x` : undefined,
    met: value / found[peer] >= (least ?? 0),
  });
  const slowdown = found.busyP99 / found.quietP99;
  return [
    { measure: "nginx, the same bytes", result: `${Math.round(found.nginx)}/s` },
    row("Post page, compressed", found.page, "nginx", 0.6),
    row("Comment list, 20 threads with replies", found.list, "page", 0.5),
    row("Like status", found.like, "page", 0.4),
    row("Comment writes", found.write, "page", 0.06),
    row("Uncached: post pages, all in turn", found.pages, "page"),
    row("Uncached: comment lists, all in turn", found.lists, "page"),
    row("Uncached: every page of 50,000 comments", found.busyLists, "page"),
    row("Uncached: like status, all in turn", found.likes, "page"),
    {
      measure: "Page p99 while 20 people sign in",
      result: `${found.busyP99.toFixed(1)} ms, ${slowdown.toFixed(1)}x quiet`,
      target: "at most 5x",
      met: slowdown <= 5,
    },
  ];
}
