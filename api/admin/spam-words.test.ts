import assert from "node:assert/strict";
import { startApi } from "../../tests/support/api.ts";
import { SPAM_WORD_LIMITS } from "./spam-words.ts";

Deno.test("the admin keeps a list of words that get comments held", async (t) => {
  await using api = await startApi();
  const { token } = await api.signInAdmin();
  const reader = await api.register("reader");
  const add = (words: string[]) =>
    api.call("POST /api/admin/spam-words", { token, body: { words } });
  const list = async () => (await api.ok("GET /api/admin/spam-words", { token })).words;
  const statusOf = async (text: string) => (await api.comment(reader.token, text)).status;

  await t.step("words are stored folded, and once", async () => {
    const { body } = await add(["  Cheap \t PILLS ", "ＣＡＳＩＮＯ", "casino", "代开发票", "ΐ"]);
    assert.deepEqual(body.words.slice(0, 2), ["casino", "cheap pills"]);
    assert.equal(body.words.length, 4);
    for (const text of ["my Ca\u200Bsinos", "cheap\npills", "专业代开发票啊", "Μαΐου"]) {
      assert.equal(await statusOf(text), "pending", text);
    }
    assert.equal(await statusOf("cheap talk"), "approved");
  });

  await t.step("each can be removed as it is listed", async () => {
    for (const word of await list()) {
      await api.ok(`DELETE /api/admin/spam-words?word=${encodeURIComponent(word)}`, { token });
    }
    assert.deepEqual(await list(), []);
    assert.equal(await statusOf("casino"), "approved");
  });

  await t.step("a blank word, which would match everything, adds nothing", async () => {
    for (const blank of ["", " ", "\u200B", "\u3000\u00AD"]) {
      assert.equal((await add(["fine", blank])).status, 400);
    }
    assert.deepEqual(await list(), []);
  });

  await t.step("a full list refuses new words whole, but not those it has", async () => {
    const { count } = SPAM_WORD_LIMITS;
    await add(Array.from({ length: count - 1 }, (_, n) => `word${n}`));
    assert.match((await add(["one", "two"])).body.error, /at most 2000 words/);
    assert.equal((await add(["word1", "one"])).body.words.length, count);
  });
});
