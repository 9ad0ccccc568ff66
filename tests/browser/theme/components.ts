import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { until } from "../../support/process.ts";
import { hydrated, styleOf, type TestSite } from "./site.ts";

const POST = "blog/components/";
const TYPED = "Hi 👩‍🚀 你好";

const picture = (page: Page) =>
  page.locator("canvas").evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

const hasRedPixel = (page: Page) =>
  page.locator("canvas").evaluate((canvas: HTMLCanvasElement) =>
    new Uint32Array(
      canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height).data.buffer,
    ).includes(0xff0000ff)
  );

/** The eight components of MDX. */
export async function componentSteps(t: Deno.TestContext, site: TestSite) {
  await site.visit(POST, async (page, requests) => {
    await page.locator(".nb-like").scrollIntoViewIfNeeded();
    await hydrated(page);

    await t.step("Counter counts by pointer and by keyboard", async () => {
      await page.getByRole("button", { name: "Increase" }).dblclick();
      await page.getByRole("button", { name: "Decrease" }).press("Enter");
      await page.locator(".counter output", { hasText: "6" }).waitFor();
    });

    await t.step("FlipCard shows one face at a time, in the author's colours", async () => {
      const card = page.getByRole("button", { name: "Question Front text", exact: true });
      const [front, back] = await page.locator(".flipper .card-band").all();
      assert.equal(await styleOf(front, "background-color"), "rgb(255, 255, 224)");
      assert.match(await styleOf(back, "background-image"), /^linear-gradient/);
      await card.click();
      await page.getByText("Front text").waitFor({ state: "hidden" });
      await page.getByRole("button", { name: "Answer Back text", pressed: true }).press("Space");
      await page.getByText("Back text").waitFor({ state: "hidden" });
    });

    await t.step("MathFlipCard turns a formula to its source with no KaTeX script", async () => {
      const card = page.locator(".energy");
      assert.match(await styleOf(card.locator(".katex"), "font-family"), /KaTeX_Main/);
      await card.click();
      await card.locator("code", { hasText: "E = mc^2" }).waitFor();
      await card.locator(".katex").waitFor({ state: "hidden" });
      assert.equal(await page.locator("p .math-inline .katex").count(), 1);
      assert.deepEqual(requests.filter((url) => /katex.*\.js$/i.test(url)), []);
    });

    await t.step("AnimatedCard lifts under the pointer and with focus", async () => {
      const card = page.locator(".animated-card");
      const lift = (value: string) =>
        until(value, async () => await styleOf(card, "translate") === value);
      await card.hover();
      await lift("0px -6px");
      await page.mouse.move(0, 0);
      await lift("none");
      await page.locator("#moving .anchor").press("Tab");
      await lift("0px -6px");
    });

    await t.step("TypewriterText types whole characters, and erases when looping", async () => {
      const text = page.getByRole("img", { name: TYPED });
      assert.equal(await styleOf(text, "font-style"), "italic");
      const cycle = await text.evaluate((node, full) =>
        new Promise<string[]>((done) => {
          const seen: string[] = [];
          new MutationObserver(() => {
            if (seen.length || node.textContent === full) seen.push(node.textContent);
            if (seen.length && !node.textContent) done(seen);
          }).observe(node, { subtree: true, childList: true, characterData: true });
          if (node.textContent === full) seen.push(full);
        }), TYPED);
      assert.deepEqual(cycle, [TYPED, "Hi 👩‍🚀 你", "Hi 👩‍🚀 ", "Hi 👩‍🚀", "Hi ", "Hi", "H", ""]);
      const once = page.getByRole("img", { name: "Once" });
      assert.equal(await once.textContent(), "Once");
      assert.equal(await styleOf(once, "font-weight"), "700");
    });

    await t.step("ParticleBackground moves coloured dots behind its children", async () => {
      await page.locator(".particles strong", { hasText: "front" }).click();
      await until("red dots", () => hasRedPixel(page));
      const before = await picture(page);
      await until("movement", async () => await picture(page) !== before);
    });

    await t.step("MergeTable merges cells, from columns and rows or from data", async () => {
      const table = page.locator(".by-columns");
      const scores = table.locator("thead th[colspan='2']");
      assert.equal(await styleOf(scores, "text-align"), "center");
      assert.equal(await styleOf(scores, "font-style"), "italic");
      assert.equal(await styleOf(scores, "border-left-width"), "1px");
      assert.equal(await table.locator("tbody th[rowspan='2'] b").textContent(), "Bold");
      assert.equal(await table.locator("td[colspan='2'][rowspan='2']").textContent(), "0");
      assert.equal(await table.locator("tbody tr").count(), 2);
      const [top, below] = await Promise.all(
        ["Top", "Below"].map((text) => page.locator(".by-data").getByText(text).boundingBox()),
      );
      assert.equal(below!.x, top!.x, "a head cell spans into the body");
      assert.equal(await styleOf(page.locator(".by-data td"), "border-left-width"), "0px");
    });

    await t.step("TableOfContents stands in the margin and marks the section", async () => {
      const contents = page.getByRole("navigation", { name: "On this page" });
      const links = contents.locator("a");
      assert.deepEqual(await links.allTextContents(), ["Pressing", "Moving", "Tables", "The end"]);
      const text = (await page.locator(".prose").boundingBox())!;
      assert.ok((await contents.boundingBox())!.x > text.x + text.width);
      for (const hasText of ["Tables", "The end", "Pressing"]) {
        await links.filter({ hasText }).click();
        await contents.locator("[aria-current]", { hasText }).waitFor();
      }
    });

    await t.step("TableOfContents folds away on a phone", async () => {
      await page.setViewportSize({ width: 390, height: 800 });
      const link = page.locator(".toc a").first();
      await link.waitFor({ state: "hidden" });
      await page.locator(".toc summary").press("Enter");
      await link.waitFor();
    });
  });

  await t.step(
    "nothing moves for a reader who asks for less motion",
    () =>
      site.visit(POST, async (page) => {
        await page.locator(".animated-card").hover();
        await page.locator("canvas").scrollIntoViewIfNeeded();
        await until("red dots", () => hasRedPixel(page));
        const before = await picture(page);
        for (let frame = 0; frame < 10; frame++) {
          await page.evaluate(() => new Promise(requestAnimationFrame));
          assert.equal(await page.getByRole("img", { name: TYPED }).textContent(), TYPED);
        }
        assert.equal(await picture(page), before);
        await page.locator(".animated-card").hover();
        assert.equal(await styleOf(page.locator(".animated-card"), "translate"), "none");
        assert.equal(
          await styleOf(page.locator(".card-face").first(), "transition-duration"),
          "0s",
        );
      }, { reducedMotion: "reduce" }),
  );
}
