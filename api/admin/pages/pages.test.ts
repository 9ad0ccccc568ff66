import assert from "node:assert/strict";
import { startApi } from "../../../tests/support/api.ts";

const PAGES = ["", "users", "posts", "posts?gone=true", "spam-words", "notifications"];

/** The app under a sub-path, with ways to read and post its pages as the admin. */
async function startPages(lang = "en") {
  const site = { url: "http://blog.test/blog/", base: "/blog/", lang, posts: new Map() };
  const api = await startApi({ guestComments: true }, site);
  const { token } = await api.signInAdmin();
  const open = (path: string) => api.call(`GET /blog/admin/${path}`, { token });
  const post = (path: string, body: string) =>
    api.call(`POST /blog/admin/${path}`, { token, body });
  return { ...api, token, open, post };
}

Deno.test("what readers wrote stays text on every page, and every link keeps the sub-path", async () => {
  await using api = await startPages("zh-CN");
  const markup = '"><i id=x>';
  const { token, user } = await api.register("reader", { nickname: markup });
  const parent = await api.comment(token, markup, { post_id: markup });
  await api.comment(undefined, markup, {
    post_id: markup,
    parent_id: parent.id,
    guest_name: `${markup}!`,
  });
  await api.post("spam-words", new URLSearchParams({ words: markup }).toString());
  const query = new URLSearchParams({ q: markup, post_id: markup, user_id: user.id, undo: markup });
  for (const path of [...PAGES, "?state=all", `?${query}&done=spam&changed=1`]) {
    const { status, text } = await api.open(path);
    assert.equal(status, 200, path);
    assert.match(text, /<html lang="zh-CN">.*过滤词/s);
    assert.doesNotMatch(text, /<i id=x>|undefined|NaN/, path);
    assert.doesNotMatch(text, /(href|action|src)="(?!\/blog\/|data:,")/, path);
  }
});

Deno.test("the command for a thread without a post gives a shell the id as it is", async () => {
  await using api = await startPages();
  const cases = [
    ["2019/旧文章", "2019/旧文章 NEW"],
    ["two words; $HOME", "'two words; $HOME' NEW"],
    ["it's", "'it'\\''s' NEW"],
    ["-dash", "-- -dash NEW"],
  ];
  for (const [post_id] of cases) await api.comment(api.token, "Hello", { post_id });
  assert.match((await api.open("")).text, /4 threads have no post on the site/);
  const { text } = await api.open("posts?gone=true");
  for (const [, operands] of cases) assert.ok(text.includes(`>novablog move-post ${operands}<`));
});

Deno.test("a form returns to its page, which says what came of it", async (t) => {
  await using api = await startPages();
  await api.comment((await api.register("reader")).token, "Hello");
  const cases = [
    ["?state=approved&q=e", "action=spam", "Select a comment first."],
    ["?state=approved&q=e", "action=spam&id=1&id=2", "1 comment marked as spam. 1 left alone"],
    ["?user_id=2", "action=ban&user=2", "The account is banned."],
    ["users?group=admins", "action=demote&user=1", "The site needs an admin."],
    ["spam-words", "words=one%0D%0A%0D%0Atwo", "On the list: 2"],
    ["spam-words", "word=one", "On the list: 1"],
    ["notifications", "action=retry", "0 notifications queued again."],
  ];
  for (const [path, body, said] of cases) {
    await t.step(`${path} ${body}`, async () => {
      const { status, headers } = await api.post(path, body);
      const back = headers.get("location")!.replace("/blog/admin/", "");
      assert.ok(status === 303 && back.startsWith(path), back);
      assert.ok((await api.open(back)).text.includes(said));
    });
  }

  await t.step("refused words are shown again as typed", async () => {
    const { status, text } = await api.post("spam-words", `words=kept%0A${"x".repeat(101)}`);
    assert.equal(status, 400);
    assert.match(text, /kept\nx{101}<\/textarea>.*Give words of 1 to 100 characters/s);
  });

  await t.step("a bad address gets a page, not JSON", async () => {
    for (const [path, status] of [["nowhere", 404], ["?state=x", 400], ["?done=toString", 200]]) {
      const answer = await api.open(String(path));
      assert.deepEqual([answer.status, answer.body], [status, null]);
    }
  });

  await t.step("an admin who steps down is sent to the site", async () => {
    await api.post("users", "action=unban&user=2");
    await api.post("users", "action=promote&user=2");
    assert.equal(
      (await api.post("users", "action=demote&user=1")).headers.get("location"),
      "/blog/",
    );
  });
});
