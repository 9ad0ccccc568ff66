// Triggers keep every derived column right, so a writer of `comments` or `likes` needs only plain
// SQL. Parents are inserted before their replies, and an update that moves a comment to another post
// changes nothing else.

const TIME_NOW = "strftime('%Y-%m-%dT%H:%M:%fZ')";

/** Adds a comment's share to its post's counts, or with sign "-" takes it away. */
const countComment = (row: "NEW" | "OLD", sign: "+" | "-"): string => `
  INSERT INTO post_meta (post_id, comment_count, thread_count)
  VALUES (${row}.post_id, ${sign}(${row}.state = 'approved'),
          ${sign}(${row}.listed AND ${row}.parent_id IS NULL))
  ON CONFLICT (post_id) DO UPDATE SET comment_count = comment_count + excluded.comment_count,
                                      thread_count = thread_count + excluded.thread_count;`;

const countLike = (row: "NEW" | "OLD", change: 1 | -1): string => `
  INSERT INTO like_counts (post_id, count) VALUES (${row}.post_id, ${change})
  ON CONFLICT (post_id) DO UPDATE SET count = count + excluded.count;
  INSERT INTO post_meta (post_id, like_count) VALUES (${row}.post_id, ${change})
  ON CONFLICT (post_id) DO UPDATE SET like_count = like_count + excluded.like_count;`;

const countDay = (column: "comments" | "likes", row: "NEW" | "OLD", change: string): string => `
  INSERT INTO daily_counts (day, ${column}) VALUES (substr(${row}.created_at, 1, 10), ${change})
  ON CONFLICT (day) DO UPDATE SET ${column} = ${column} + excluded.${column};`;

/** Lists the comment `start` and its ancestors, up to the first that is listed already. */
const listUpwards = (start: string): string => `
  UPDATE comments SET listed = 1 WHERE id IN (
    WITH RECURSIVE hidden (id, parent_id) AS (
      SELECT id, parent_id FROM comments WHERE id = ${start} AND NOT listed
      UNION ALL
      SELECT parent.id, parent.parent_id FROM hidden
      JOIN comments parent ON parent.id = hidden.parent_id AND NOT parent.listed)
    SELECT id FROM hidden);`;

export default [
  // The *_key columns hold names folded for comparison. They are not unique, because databases of
  // the Go version hold both bob and Bob.
  `CREATE TABLE users (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    created_at TEXT NOT NULL,
    updated_at TEXT NOT NULL,
    deleted_at TEXT,
    banned_at TEXT,
    username TEXT NOT NULL,
    email TEXT NOT NULL,
    password TEXT NOT NULL,
    nickname TEXT NOT NULL DEFAULT '',
    avatar TEXT NOT NULL DEFAULT '',
    role TEXT NOT NULL DEFAULT 'user' CHECK (role IN ('user', 'admin')),
    bio TEXT NOT NULL DEFAULT '',
    notify_replies INTEGER NOT NULL DEFAULT 0,
    token_version INTEGER NOT NULL DEFAULT 0,
    username_key TEXT NOT NULL,
    email_key TEXT NOT NULL,
    nickname_key TEXT NOT NULL DEFAULT ''
  )`,
  "CREATE INDEX users_username ON users (username_key)",
  "CREATE INDEX users_email ON users (email_key)",
  "CREATE INDEX users_nickname ON users (nickname_key)",
  "CREATE INDEX users_admins ON users (role) WHERE role = 'admin'",
  "CREATE INDEX users_banned ON users (banned_at) WHERE banned_at IS NOT NULL",

  // root_id is the top-level comment of a reply. A comment is listed while it or any descendant is
  // approved. source_key names an imported comment's origin, so that importing twice adds nothing.
  `CREATE TABLE comments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    created_at TEXT NOT NULL,
    updated_at TEXT NOT NULL,
    deleted_at TEXT,
    edited_at TEXT,
    post_id TEXT NOT NULL,
    user_id INTEGER REFERENCES users (id),
    parent_id INTEGER REFERENCES comments (id),
    root_id INTEGER,
    listed INTEGER NOT NULL DEFAULT 0,
    status TEXT NOT NULL DEFAULT 'approved' CHECK (status IN ('pending', 'approved', 'spam')),
    state TEXT GENERATED ALWAYS AS (iif(deleted_at IS NULL, status, 'deleted')),
    held_for TEXT NOT NULL DEFAULT '',
    guest_name TEXT NOT NULL DEFAULT '',
    guest_email TEXT NOT NULL DEFAULT '',
    guest_key TEXT,
    guest_notify INTEGER NOT NULL DEFAULT 0,
    source_key TEXT,
    content TEXT NOT NULL,
    content_html TEXT NOT NULL
  )`,
  `CREATE INDEX comments_threads ON comments (post_id, created_at)
   WHERE parent_id IS NULL AND listed = 1`,
  `CREATE INDEX comments_replies ON comments (root_id, created_at)
   WHERE root_id IS NOT NULL AND listed = 1`,
  "CREATE INDEX comments_parent ON comments (parent_id, listed) WHERE parent_id IS NOT NULL",
  "CREATE INDEX comments_post ON comments (post_id)",
  "CREATE INDEX comments_user ON comments (user_id, state) WHERE user_id IS NOT NULL",
  "CREATE INDEX comments_guest ON comments (guest_key) WHERE guest_key IS NOT NULL",
  "CREATE INDEX comments_subscribed ON comments (guest_email) WHERE guest_notify = 1",
  "CREATE INDEX comments_state ON comments (state, created_at)",
  "CREATE UNIQUE INDEX comments_source ON comments (source_key) WHERE source_key IS NOT NULL",

  `CREATE TABLE likes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    created_at TEXT NOT NULL,
    post_id TEXT NOT NULL,
    user_id INTEGER REFERENCES users (id),
    ip_hash TEXT
  )`,
  "CREATE UNIQUE INDEX likes_user ON likes (user_id, post_id) WHERE user_id IS NOT NULL",
  "CREATE UNIQUE INDEX likes_visitor ON likes (post_id, ip_hash)",
  "CREATE TABLE like_counts (post_id TEXT PRIMARY KEY, count INTEGER NOT NULL) WITHOUT ROWID",

  `CREATE TABLE post_meta (
    id INTEGER PRIMARY KEY,
    post_id TEXT NOT NULL UNIQUE,
    view_count INTEGER NOT NULL DEFAULT 0,
    like_count INTEGER NOT NULL DEFAULT 0,
    comment_count INTEGER NOT NULL DEFAULT 0,
    thread_count INTEGER NOT NULL DEFAULT 0,
    created_at TEXT NOT NULL DEFAULT (${TIME_NOW}),
    updated_at TEXT NOT NULL DEFAULT (${TIME_NOW})
  )`,
  "CREATE INDEX post_meta_views ON post_meta (view_count)",
  "CREATE INDEX post_meta_likes ON post_meta (like_count)",
  "CREATE INDEX post_meta_comments ON post_meta (comment_count)",
  `CREATE TABLE daily_counts (
    day TEXT PRIMARY KEY,
    views INTEGER NOT NULL DEFAULT 0,
    comments INTEGER NOT NULL DEFAULT 0,
    likes INTEGER NOT NULL DEFAULT 0
  ) WITHOUT ROWID`,

  // A row names an event, not a finished message: `subject_id` is a comment, or for a reset a user.
  `CREATE TABLE outbox (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    created_at TEXT NOT NULL,
    channel TEXT NOT NULL CHECK (channel IN ('mail', 'webhook')),
    event TEXT NOT NULL,
    subject_id INTEGER NOT NULL,
    recipient TEXT NOT NULL DEFAULT '',
    state TEXT NOT NULL DEFAULT 'waiting' CHECK (state IN ('waiting', 'sent', 'failed')),
    due_at TEXT NOT NULL,
    attempts INTEGER NOT NULL DEFAULT 0,
    last_error TEXT NOT NULL DEFAULT ''
  )`,
  "CREATE INDEX outbox_due ON outbox (state, channel, due_at)",
  "CREATE INDEX outbox_recipient ON outbox (recipient)",
  `CREATE UNIQUE INDEX outbox_once ON outbox (subject_id, event, channel, recipient)
   WHERE event <> 'password.reset'`,

  "CREATE TABLE spam_words (word TEXT PRIMARY KEY) WITHOUT ROWID",
  "CREATE TABLE secrets (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID",

  `CREATE TRIGGER comment_added AFTER INSERT ON comments BEGIN
    ${countComment("NEW", "+")}
    ${countDay("comments", "NEW", "NEW.state = 'approved'")}
    UPDATE comments
    SET root_id = (SELECT coalesce(root_id, id) FROM comments WHERE id = NEW.parent_id),
        listed = (NEW.state = 'approved')
    WHERE id = NEW.id;
    ${listUpwards("iif(NEW.state = 'approved', NEW.parent_id, NULL)")}
  END`,
  `CREATE TRIGGER comment_moved AFTER UPDATE OF post_id ON comments BEGIN
    ${countComment("OLD", "-")}
    ${countComment("NEW", "+")}
  END`,
  `CREATE TRIGGER thread_listed AFTER UPDATE OF listed ON comments
   WHEN NEW.parent_id IS NULL AND NEW.listed <> OLD.listed BEGIN
    UPDATE post_meta SET thread_count = thread_count + NEW.listed - OLD.listed
    WHERE post_id = NEW.post_id;
  END`,
  `CREATE TRIGGER comment_shown AFTER UPDATE OF status, deleted_at ON comments
   WHEN NEW.state = 'approved' AND OLD.state <> 'approved' BEGIN
    UPDATE post_meta SET comment_count = comment_count + 1 WHERE post_id = NEW.post_id;
    ${countDay("comments", "NEW", "1")}
    ${listUpwards("NEW.id")}
  END`,
  // Unlists the comment, then each placeholder above it that it alone was holding up.
  `CREATE TRIGGER comment_hidden AFTER UPDATE OF status, deleted_at ON comments
   WHEN OLD.state = 'approved' AND NEW.state <> 'approved' BEGIN
    UPDATE post_meta SET comment_count = comment_count - 1 WHERE post_id = NEW.post_id;
    ${countDay("comments", "NEW", "-1")}
    UPDATE comments SET listed = 0 WHERE id IN (
      WITH RECURSIVE gone (id, parent_id) AS (
        SELECT NEW.id, NEW.parent_id
        WHERE NOT EXISTS (SELECT 1 FROM comments WHERE parent_id = NEW.id AND listed = 1)
        UNION ALL
        SELECT parent.id, parent.parent_id FROM gone
        JOIN comments parent ON parent.id = gone.parent_id AND parent.state <> 'approved'
        WHERE NOT EXISTS (
          SELECT 1 FROM comments WHERE parent_id = parent.id AND listed = 1 AND id <> gone.id))
      SELECT id FROM gone);
  END`,

  `CREATE TRIGGER like_added AFTER INSERT ON likes BEGIN
    ${countLike("NEW", 1)} ${countDay("likes", "NEW", "1")}
  END`,
  `CREATE TRIGGER like_removed AFTER DELETE ON likes BEGIN
    ${countLike("OLD", -1)} ${countDay("likes", "OLD", "-1")}
  END`,
  `CREATE TRIGGER like_moved AFTER UPDATE OF post_id ON likes BEGIN
    ${countLike("OLD", -1)} ${countLike("NEW", 1)}
  END`,
];
