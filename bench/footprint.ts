import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Companions, startCompanions } from "./companions.ts";
import { BUSY_POST, POSTS } from "./database.ts";
import { type Installation, residentMb, type Server, startNovaBlog } from "./processes.ts";
import { median, medians, type Row } from "./report.ts";
import { COMMENT_WRITE, signIn } from "./requests.ts";
import { wrk } from "./wrk.ts";

/** Past the first daily backup's start, so that its memory counts. */
const IDLE_MS = 10_000;

/** Every kind of request at once, over all posts, on 32 connections. */
async function mixedLoad(origin: string, seconds: number, companions?: Companions): Promise<void> {
  const token = await signIn(origin, 0);
  const loads = [
    { connections: 14, path: "/blog/post-{post}/" },
    { connections: 7, path: "/api/comments?post_id=post-{post}" },
    { connections: 1, path: `/api/comments?post_id=${BUSY_POST}&page={post}`, posts: 625 },
    { connections: 6, path: "/api/likes/status?post_id=post-{post}" },
    { connections: 2, path: "/api/likes/toggle", body: '{"post_id":"post-{post}"}' },
    { connections: 2, ...COMMENT_WRITE, token },
  ];
  const signIns = async (): Promise<void> => {
    for (const end = Date.now() + seconds * 1000; Date.now() < end; await sleep(1000)) {
      await signIn(origin, 1);
      await companions?.signIn(origin);
    }
  };
  await Promise.all([
    signIns(),
    ...loads.map((load) => wrk({ origin, seconds, posts: POSTS, ...load })),
  ]);
}

const mb = (value: number): string => `${Math.round(value)} MB`;

/** The peak under mixed load, and whether memory keeps growing. */
async function underLoad(server: Server, seconds: number, companions?: Companions): Promise<Row[]> {
  const samples: number[] = [];
  const sampler = setInterval(() => samples.push(residentMb(server.pid)), 1000);
  await mixedLoad(server.origin, seconds, companions).finally(() => clearInterval(sampler));
  if (companions?.letters() === 0) throw new Error("No mail was sent");
  const peak = residentMb(server.pid, "VmHWM");
  const fifths = [0, 1, 2, 3, 4].map((n) =>
    median(samples.slice(samples.length * n / 5, samples.length * (n + 1) / 5))
  );
  return [{
    measure: `Memory, peak under mixed load${companions ? " with HTTPS, mail and a provider" : ""}`,
    result: mb(peak),
    target: "at most 128 MB",
    met: peak <= 128,
  }, {
    measure: `In each fifth of those ${seconds} s`,
    result: `${fifths.map(Math.round).join(", ")} MB`,
    target: "flat: the last within 5% of the second",
    met: fifths[4] <= fifths[1] * 1.05,
  }];
}

/** Resident memory at rest and under load. */
export async function benchMemory(installation: Installation, seconds: number): Promise<Row[]> {
  await using server = await startNovaBlog(installation);
  await sleep(IDLE_MS);
  const idle = residentMb(server.pid);
  return [
    { measure: "Memory, idle", result: mb(idle), target: "at most 90 MB", met: idle <= 90 },
    ...await underLoad(server, seconds),
  ];
}

/** Resident memory under the same load, with everything that a site can turn on in use. */
export async function benchFullMemory(installation: Installation, seconds: number): Promise<Row[]> {
  await using companions = await startCompanions();
  await using server = await startNovaBlog(installation, companions.settings);
  return await underLoad(server, seconds, companions);
}

/** The time to the first page, with all the data and with none. */
export async function benchStart(
  installation: Installation,
  scratch: string,
  runs: number,
): Promise<Row[]> {
  const siteDir = join(scratch, "empty-site");
  await Deno.mkdir(siteDir);
  await Deno.writeTextFile(join(siteDir, "index.html"), "Hello");
  const timeStart = (what: Installation) => async (): Promise<number> => {
    await using server = await startNovaBlog(what);
    return server.startMs;
  };
  const { full, empty } = await medians(runs, {
    full: timeStart(installation),
    empty: timeStart({ ...installation, siteDir, dbPath: join(scratch, "empty.db") }),
  });
  return [{
    measure: "Start to first page",
    result: `${Math.round(full)} ms; ${Math.round(empty)} ms with no data`,
    target: "about as fast: at most 1.25x",
    met: full <= empty * 1.25,
  }];
}
