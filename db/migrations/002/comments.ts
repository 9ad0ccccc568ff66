const AS_PLAIN_TEXT = `'<p>' || replace(
  replace(replace(replace(content, '&', '&amp;'), '<', '&lt;'), '>', '&gt;'), char(10), '<br>'
) || '</p>' || char(10)`;

export default [
  // The same for comments with links that say the same, so that a repeat can be found.
  "ALTER TABLE comments ADD COLUMN link_key TEXT",
  "CREATE INDEX comments_link ON comments (link_key, created_at) WHERE link_key IS NOT NULL",

  `CREATE INDEX comments_public ON comments (post_id, created_at)
   WHERE status = 'approved' AND deleted_at IS NULL`,

  // Which sweep filed a comment as spam, and its status before: all that undoing needs.
  "ALTER TABLE comments ADD COLUMN sweep TEXT",
  "ALTER TABLE comments ADD COLUMN swept_from TEXT",
  "CREATE INDEX comments_sweep ON comments (sweep) WHERE sweep IS NOT NULL",

  "CREATE TABLE banned_guests (guest_key TEXT PRIMARY KEY, banned_at TEXT NOT NULL) WITHOUT ROWID",

  // Ids that only a view or a like has named, in order of arrival. Their number is limited.
  "CREATE TABLE unknown_posts (id INTEGER PRIMARY KEY, post_id TEXT NOT NULL UNIQUE)",

  // Brings stored HTML in line with `renderComment`: its size limit, and images as plain links.
  `UPDATE comments SET content_html = ${AS_PLAIN_TEXT}
   WHERE octet_length(content_html) > max(12000, 6 * length(content))`,
  `UPDATE comments SET content_html = replace(content_html, '!<a href=', '<a href=')
   WHERE content GLOB '*![[]*](*' AND instr(content_html, '!<a href=')`,
];
