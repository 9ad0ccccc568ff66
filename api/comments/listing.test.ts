import * as fc from "fast-check";
import assert from "node:assert/strict";
import type { Comment, Thread } from "../../common/comment-types.ts";
import { startApi } from "../../tests/support/api.ts";

const ids = (comments: Comment[]) => comments.map(({ id }) => id);

Deno.test("threads are paged newest first, and bad paging falls back", async () => {
  await using api = await startApi();
  const { token } = await api.register("ann");
  for (let n = 1; n <= 105; n++) await api.comment(token, `Number ${n}`);
  const cases: [string, page: number, size: number, first: number | undefined, length: number][] = [
    ["", 1, 20, 105, 20],
    ["page=6", 6, 20, 5, 5],
    ["page=7", 7, 20, undefined, 0],
    ["page=2&page_size=3", 2, 3, 102, 3],
    ["page_size=101", 1, 100, 105, 100],
    ["page_size=99999999999999999999", 1, 100, 105, 100],
    ["page=0&page_size=-1", 1, 20, 105, 20],
    ["page=x&page_size=1.5", 1, 20, 105, 20],
  ];
  for (const [query, page, page_size, first, length] of cases) {
    const { data, pagination } = await api.list({}, `post_id=post&${query}`);
    const total_page = Math.ceil(105 / page_size);
    assert.deepEqual(pagination, { page, page_size, total: 105, total_page }, query);
    assert.deepEqual([data[0]?.id, data.length], [first, length], query);
  }
  assert.deepEqual((await api.list({}, "post_id=post&page=99999999999999999999")).data, []);
  assert.equal((await api.call("GET /api/comments")).status, 400);
  assert.equal((await api.ok("GET /api/comments/86/location")).page, 1);
  assert.equal((await api.ok("GET /api/comments/85/location")).page, 2);
});

Deno.test("replies of any depth are flat, paged past 100 and can be located", async () => {
  await using api = await startApi();
  const { token } = await api.register("ann");
  for (let id = 1; id <= 106; id++) await api.comment(token, "Hi", { parent_id: id - 1 || null });
  const [{ replies, reply_count }] = (await api.list()).data;
  assert.deepEqual([replies.length, reply_count, replies[99].parent_id], [100, 105, 100]);
  const rest = await api.ok("GET /api/comments/1/replies?page=2");
  assert.deepEqual(ids(rest.data), [102, 103, 104, 105, 106]);
  for (const [id, replies_page] of [[1, 1], [101, 1], [102, 2]]) {
    const expected = { post_id: "post", page: 1, thread_id: 1, replies_page };
    assert.deepEqual(await api.ok(`GET /api/comments/${id}/location`), expected);
  }
});

Deno.test("a deleted comment with live replies is a placeholder with no text and no writer", async () => {
  await using api = await startApi();
  const [ann, bob] = [await api.register("ann"), await api.register("bob")];
  const top = await api.comment(ann.token, "A secret");
  const reply = await api.comment(bob.token, "A reply", { parent_id: top.id });
  await api.ok(`DELETE /api/comments/${top.id}`, { token: ann.token });
  const page = await api.list();
  assert.deepEqual([page.data[0].deleted, page.data[0].user, page.data[0].user_id], [
    true,
    null,
    null,
  ]);
  assert.doesNotMatch(JSON.stringify(page), /secret|ann/);
  await api.ok(`DELETE /api/comments/${reply.id}`, { token: bob.token });
  assert.deepEqual((await api.list()).data, []);
  assert.equal((await api.call(`GET /api/comments/${top.id}/location`)).status, 404);
});

Deno.test("whatever happens to a tree of comments, the list and its counts match a plain model", async () => {
  await using api = await startApi();
  const state = fc.constantFrom("approved", "approved", "pending", "spam", "deleted");
  const steps = fc.array(fc.tuple(fc.boolean(), fc.nat(), state), {
    minLength: 5,
    maxLength: 40,
    size: "max",
  });
  let run = 0;
  await fc.assert(
    fc.asyncProperty(steps, async (steps) => {
      const post = `post-${run++}`;
      type Node = { id: number; parent?: Node; state: string };
      const nodes: Node[] = [];
      for (const [adding, pick, state] of steps) {
        const stored = state === "deleted" ? ["approved", "2020"] : [state, null];
        const target = nodes[pick % (nodes.length + 1)];
        if (adding || !target) {
          const row = await api.db.run<{ id: number }>(
            `INSERT INTO comments (status, deleted_at, post_id, parent_id, created_at, updated_at,
               content, content_html) VALUES (?, ?, ?, ?, '2020', '2020', 'x', 'x') RETURNING id`,
            [...stored, post, target?.id ?? null],
          );
          nodes.push({ id: row!.id, parent: target, state });
        } else {
          await api.db.run("UPDATE comments SET status = ?, deleted_at = ? WHERE id = ?", [
            ...stored,
            target.id,
          ]);
          target.state = state;
        }
      }
      const shown = (node: Node): boolean =>
        node.state === "approved" || nodes.some((child) => child.parent === node && shown(child));
      const rootOf = (node: Node): Node => node.parent ? rootOf(node.parent) : node;
      const expected = nodes.filter((node) => !node.parent && shown(node)).reverse().map((root) =>
        nodes.filter((node) => rootOf(node) === root && shown(node))
          .map((node) => [node.id, node.state !== "approved"])
      );
      const page = await api.list({}, `post_id=${post}&page_size=100`);
      const actual = page.data.map((top: Thread) =>
        [top, ...top.replies].map((c) => [c.id, c.deleted])
      );
      assert.deepEqual(actual, expected);
      assert.equal(page.pagination.total, expected.length);
      assert.equal(page.comment_count, nodes.filter((node) => node.state === "approved").length);
    }),
    { seed: 1, numRuns: 40 },
  );
});
