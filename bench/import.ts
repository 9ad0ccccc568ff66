import { join } from "node:path";
import {
  disqus,
  disqusPost,
  disqusThread,
  wxr,
  wxrComment,
  wxrItem,
} from "../tests/support/imports.ts";
import { novablogCommand, residentMb } from "./processes.ts";
import type { Row } from "./report.ts";

const FILE_BYTES = 100 * 1024 * 1024;
const MAX_MEMORY_MB = 256;
const COMMENTS_PER_POST = 25;
const TEXT =
  "We moved the blog to a <em>small</em> server, and it has run well since. 运行得很好。";

const commentIds = (post: number): number[] =>
  Array.from({ length: COMMENTS_PER_POST }, (_, n) => post * COMMENTS_PER_POST + n);

/** Each format as its outer document, and one post with its comments. */
const FORMATS: Record<string, [(inner: string) => string, (post: number) => string]> = {
  WordPress: [wxr, (post) =>
    wxrItem(
      post,
      `post-${post}`,
      { "content:encoded": `<p>${TEXT.repeat(5)}</p>\n`.repeat(15) },
      ...commentIds(post).map((id) => wxrComment(id, `${id} ${TEXT}`)),
    )],
  Disqus: [disqus, (post) =>
    disqusThread(post, `https://old.example/post-${post}/`) +
    commentIds(post).map((id) => disqusPost(id, post, `<p>${id} ${TEXT}</p>`)).join("")],
};

/** The memory and time of importing a 100 MB file of each format. */
export async function benchImport(scratch: string, executable?: string): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [format, [wrap, record]] of Object.entries(FORMATS)) {
    const count = Math.ceil(FILE_BYTES / new TextEncoder().encode(record(1000)).length);
    const [file, content, DB_PATH] = ["xml", "content", "db"].map((x) =>
      join(scratch, `${format}.${x}`)
    );
    await Deno.writeTextFile(
      file,
      wrap(Array.from({ length: count }, (_, n) => record(n + 1)).join("\n")),
    );

    const start = performance.now();
    const child = novablogCommand(executable, ["import", file, "--content", content], { DB_PATH })
      .spawn();
    let peak = 0;
    const watcher = setInterval(() => peak = Math.max(peak, residentMb(child.pid, "VmHWM")), 50);
    const { success } = await child.status.finally(() => clearInterval(watcher));
    if (!success) throw new Error(`Importing ${file} failed`);
    rows.push({
      measure: `Import, 100 MB of ${format}: ${count} posts, ${count * COMMENTS_PER_POST} comments`,
      result: `${Math.round(peak)} MB, ${Math.round((performance.now() - start) / 1000)} s`,
      target: `at most ${MAX_MEMORY_MB} MB`,
      met: peak <= MAX_MEMORY_MB,
    });
  }
  return rows;
}
