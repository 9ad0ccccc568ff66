import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { readSettings } from "../../server/settings.ts";
import { importInto } from "../../server/commands/import.ts";
import { querySqlite, tempFolder } from "./server.ts";

type Fields = Record<string, string | number>;

function elements(fields: Fields) {
  return Object.entries(fields)
    .map(([name, value]) => `<${name}><![CDATA[${value}]]></${name}>`).join("\n");
}

/** A WordPress export of https://old.example/ with these elements in its channel. */
export function wxr(...channel: string[]) {
  return `<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0"><channel>
<link>https://old.example</link><wp:wxr_version>1.2</wp:wxr_version>
${channel.join("\n")}
</channel></rss>`;
}

/** A published post, unless `fields` say otherwise. */
export function wxrItem(id: number | "", slug: string, fields: Fields = {}, ...inner: string[]) {
  const all = {
    "title": `Title ${id}`,
    "link": `https://old.example/2020/${slug}/`,
    "content:encoded": `Text ${id}`,
    "wp:post_id": id,
    "wp:post_name": slug,
    "wp:post_date_gmt": "2020-01-02 03:04:05",
    "wp:status": "publish",
    "wp:post_type": "post",
    ...fields,
  };
  return `<item>${elements(all)}${inner.join("\n")}</item>`;
}

export function wxrMeta(key: string, value: string | number) {
  return `<wp:postmeta>${elements({ "wp:meta_key": key, "wp:meta_value": value })}</wp:postmeta>`;
}

/** An approved comment. `fields` are named without their `wp:comment_`. */
export function wxrComment(id: number | "", content: string, fields: Fields = {}) {
  const all = {
    id,
    content,
    author: "Ann",
    date_gmt: "2020-02-03 04:05:06",
    approved: 1,
    ...fields,
  };
  const named = Object.entries(all).map(([name, value]) => [`wp:comment_${name}`, value]);
  return `<wp:comment>${elements(Object.fromEntries(named))}</wp:comment>`;
}

export function disqus(...records: string[]) {
  return `<?xml version="1.0"?>\n<disqus xmlns="http://disqus.com">${records.join("\n")}</disqus>`;
}

export function disqusThread(id: number, link: string, fields: Fields = {}) {
  return `<thread dsq:id="${id}">${elements({ forum: "old", link, ...fields })}</thread>`;
}

export function disqusPost(id: number, thread: number, message: string, inner = "") {
  return `<post dsq:id="${id}">${elements({ message, createdAt: "2020-02-03T04:05:06Z" })}
    <author><name>Ann</name></author><ipAddress>192.0.2.7</ipAddress>
    <thread dsq:id="${thread}"/>${inner}</post>`;
}

/** A blog with no database and no content yet, to import into. */
export function emptyBlog(variables: Record<string, string> = {}) {
  const folder = tempFolder();
  const contentDir = join(folder.path, "content");
  const env = {
    DB_PATH: join(folder.path, "data", "novablog.db"),
    SITE_DIR: join(folder.path, "site"),
    ...variables,
  };
  const sql = (query: string) => querySqlite(env.DB_PATH, query);
  return {
    ...folder,
    contentDir,
    env,
    sql,
    /** Imports a file with this content, and gives the summary. */
    async import(data: string | Uint8Array, dryRun = false) {
      using source = tempFolder();
      const file = join(source.path, "export");
      Deno.writeFileSync(file, typeof data === "string" ? new TextEncoder().encode(data) : data);
      return await importInto(readSettings(env), file, { content: contentDir, "dry-run": dryRun });
    },
    files: () =>
      (existsSync(contentDir) ? readdirSync(contentDir, { recursive: true }) as string[] : [])
        .filter((name) => name.endsWith(".md")).sort(),
    /** A file's front matter, and its text as `body`. */
    read(path: string) {
      const [, head, body] = /^---\n(.*?)\n---\n(.*)/s.exec(
        Deno.readTextFileSync(join(contentDir, path)),
      )!;
      return { ...parse(head), body: body.trim() };
    },
    /** Each comment as `post: text`, followed by ` < parent's text` and any unusual state. */
    comments: () =>
      sql(`SELECT c.post_id || ': ' || c.content || coalesce(' < ' || parent.content, '') ||
                  iif(c.state = 'approved', '', ' (' || c.state || ')') AS line
           FROM comments c LEFT JOIN comments parent ON parent.id = c.parent_id ORDER BY line`)
        .map(({ line }) => line),
  };
}
