// `/notes` and `/notes.html` are one page, so what was stored under `notes.html` goes to `notes`.
const ENDS_IN_HTML = `post_id GLOB '*[^ ].html' AND post_id NOT GLOB '*.html.html'
  AND post_id NOT GLOB '*.md.html' AND post_id NOT GLOB '*.mdx.html'`;

const joined = (column: string): string => `substr(${column}, 1, length(${column}) - 5)`;

export default [
  `CREATE TABLE pages (
    post_id TEXT PRIMARY KEY,
    title TEXT NOT NULL,
    url TEXT NOT NULL,
    served INTEGER NOT NULL,
    seen_at TEXT NOT NULL
  ) WITHOUT ROWID`,
  "CREATE INDEX pages_reported ON pages (seen_at) WHERE served = 0",

  // Whoever liked both keeps one like. Triggers carry the counts of comments and likes across.
  `DELETE FROM likes WHERE ${ENDS_IN_HTML} AND (
     EXISTS (SELECT 1 FROM likes other
             WHERE post_id = ${joined("likes.post_id")} AND user_id = likes.user_id) OR
     EXISTS (SELECT 1 FROM likes other
             WHERE post_id = ${joined("likes.post_id")} AND ip_hash = likes.ip_hash))`,
  `UPDATE likes SET post_id = ${joined("post_id")} WHERE ${ENDS_IN_HTML}`,
  `UPDATE comments SET post_id = ${joined("post_id")} WHERE ${ENDS_IN_HTML}`,
  `INSERT INTO post_meta (post_id, view_count)
   SELECT ${joined("post_id")}, view_count FROM post_meta WHERE ${ENDS_IN_HTML}
   ON CONFLICT (post_id) DO UPDATE SET view_count = view_count + excluded.view_count`,
  `DELETE FROM post_meta WHERE ${ENDS_IN_HTML}`,
  `DELETE FROM like_counts WHERE ${ENDS_IN_HTML}`,
];
