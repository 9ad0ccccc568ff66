import { revise } from "./revisions.ts";

const ROOT = "(SELECT coalesce(root_id, id) FROM comments WHERE id = NEW.parent_id)";

// The same results as schema 1's trigger, at less cost. A writer that gives
// `root_id` and `listed` right spares the update, and only a hidden parent needs the climb.
export default [
  "DROP TRIGGER comment_added",
  `CREATE TRIGGER comment_added AFTER INSERT ON comments BEGIN
    INSERT INTO post_meta (post_id, comment_count, thread_count)
    VALUES (NEW.post_id, NEW.state = 'approved', NEW.listed AND NEW.parent_id IS NULL)
    ON CONFLICT (post_id) DO UPDATE SET comment_count = comment_count + excluded.comment_count,
                                        thread_count = thread_count + excluded.thread_count;
    INSERT INTO daily_counts (day, comments)
    VALUES (substr(NEW.created_at, 1, 10), NEW.state = 'approved')
    ON CONFLICT (day) DO UPDATE SET comments = comments + excluded.comments;
    ${revise("NEW.post_id")}
  END`,
  // Triggers run in no promised order, so this makes the row that `thread_listed` counts in.
  `CREATE TRIGGER comment_placed AFTER INSERT ON comments
   WHEN NEW.listed <> (NEW.state = 'approved') OR NEW.root_id IS NOT ${ROOT} BEGIN
    INSERT INTO post_meta (post_id) VALUES (NEW.post_id) ON CONFLICT DO NOTHING;
    UPDATE comments SET root_id = ${ROOT}, listed = (NEW.state = 'approved') WHERE id = NEW.id;
  END`,
  `CREATE TRIGGER hidden_parent_answered AFTER INSERT ON comments
   WHEN NEW.state = 'approved' AND NOT (SELECT listed FROM comments WHERE id = NEW.parent_id) BEGIN
    UPDATE comments SET listed = 1 WHERE id IN (
      WITH RECURSIVE hidden (id, parent_id) AS (
        SELECT id, parent_id FROM comments WHERE id = NEW.parent_id
        UNION ALL
        SELECT parent.id, parent.parent_id FROM hidden
        JOIN comments parent ON parent.id = hidden.parent_id AND NOT parent.listed)
      SELECT id FROM hidden);
  END`,
];
