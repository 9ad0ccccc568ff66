import assert from "node:assert/strict";
import { FILLER_POSTS, hydrated, type TestSite } from "./site.ts";

/** The search page. islands/search/search.test.ts covers matching and ranking. */
export async function searchSteps(t: Deno.TestContext, site: TestSite) {
  await site.visit("", async (page, requests) => {
    const results = page.locator("main li");
    const status = (hasText: string) => page.getByRole("status").filter({ hasText }).waitFor();
    const fetched = (part: string) => requests.filter((url) => url.includes(part));

    async function search(query: string, expectedStatus: string) {
      await page.getByRole("searchbox").fill("");
      await results.first().waitFor({ state: "detached" });
      await page.getByRole("searchbox").fill(query);
      await status(expectedStatus);
    }

    await t.step("search loads nothing until it is used", async () => {
      assert.deepEqual(requests.filter((url) => /search/i.test(url)), []);
      await page.getByRole("link", { name: "Search" }).click();
      await page.waitForURL("search/");
      await hydrated(page);
      await page.locator("input:focus").waitFor();
      assert.deepEqual(fetched("/index/"), []);
    });

    await t.step("search recovers from a lost connection", async () => {
      await page.context().setOffline(true);
      await search("quokka", "could not be loaded");
      await page.context().setOffline(false);
      await page.keyboard.press("Enter");
      await status("1 result");
      assert.equal(fetched("/doc-").length, 1, "only a result's text is fetched");
    });

    await t.step("search finds Chinese from the middle of a sentence", async () => {
      for (const query of ["樯", "平野", "涌大江流"]) {
        await search(query, "1 result");
        assert.deepEqual(await results.locator("mark").allTextContents(), [query]);
      }
      await search("野平", "Nothing found for “野平”");
    });

    await t.step("search keeps markup as text, and knows tags but not drafts", async () => {
      await search("CAFE onerr", "1 result");
      assert.deepEqual(await results.locator("mark").allTextContents(), ["café", "onerror"]);
      assert.match(await results.innerText(), /<\/script>.*<img src=x/s);
      await search("c++", "1 result");
      await search("wombat", "Nothing found");
    });

    await t.step("search pages its results, and Back returns to the query", async () => {
      await search("padd", `${FILLER_POSTS} results`);
      assert.equal(await results.count(), 10);
      await page.getByRole("button", { name: "Show more" }).click();
      await results.nth(10).locator("a:focus").waitFor();
      assert.equal(await results.count(), 20);
      await page.keyboard.press("Enter");
      await page.waitForURL(/\/notes\/blog\/filler-\d+\/$/);
      await page.goBack();
      assert.equal(page.url(), `${site.url}search/?q=padd`);
      await status(`${FILLER_POSTS} results`);
    });
  });
}
