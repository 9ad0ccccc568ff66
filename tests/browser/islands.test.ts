import assert from "node:assert/strict";
import { join } from "node:path";
import { browserTest } from "../support/browser.ts";
import { copyProject, post } from "../support/project.ts";
import { startServer } from "../support/server.ts";

const PROBE = `import { useEffect, useState } from "preact/hooks";
export default function Probe({ id, when, rows, children }) {
  const [ready, setReady] = useState(false);
  const [open, setOpen] = useState(true);
  useEffect(() => setReady(true), []);
  return (
    <section id={id} data-ready={ready}>
      <button onClick={() => setOpen(!open)}>Toggle</button>
      {ready && <output>{when?.getUTCFullYear()} {rows?.[0].text}{rows?.[0].content}</output>}
      {open && children}
    </section>
  );
}`;

const BODY = `<Probe id="static" />
<Probe id="idle" client:idle />
<Probe id="media" client:media="(max-width: 500px)" />
<Probe id="signed-in" client:signed-in />
<Probe id="load" client:load when={new Date(0)} rows={[{ text: "'</script>&amp;", content: <b>bold</b> }]}>
  A [link](./plain.md).

  <Probe id="nested" client:load />
</Probe>

\`\`\`js
const a = "<b>";

a;
\`\`\`

<div style="height: 300vh" />
<Probe id="visible" client:visible />`;

browserTest("a new file in islands/ hydrates when its directive says so", async (browser, t) => {
  using project = copyProject({
    "islands/Probe.tsx": PROBE,
    "_includes/layouts/bare.tsx":
      "export default (p) => <html><head /><body>{p.children}</body></html>;",
    "content/blog/probe.mdx": post("layout: bare", BODY),
    "content/blog/plain.md": post("layout: bare"),
  });
  const { code, output } = await project.build(["--strict"], { SITE_URL: "http://localhost/sub/" });
  assert.equal(code, 0, output);
  await using server = await startServer({ SITE_DIR: join(project.path, "_site") });
  const page = await browser.newPage({ permissions: ["clipboard-read", "clipboard-write"] });
  const errors: string[] = [];
  page.on("pageerror", (error) => errors.push(error.message));
  await page.goto(`${server.origin}/sub/blog/probe/`);
  const ready = (id: string) =>
    page.waitForSelector(`#${id}[data-ready=true]`, { state: "attached" });

  await t.step("a page with no island has no script of the builder's", () => {
    assert.doesNotMatch(project.read("_site/blog/plain/index.html"), /<script/);
  });

  await t.step("each waits for its own moment, and one with no directive never does", async () => {
    await Promise.all(["load", "nested", "idle"].map(ready));
    const waiting = () => page.$$eval("[data-ready=false]", (all) => all.map(({ id }) => id));
    assert.deepEqual(await waiting(), ["static", "media", "signed-in", "visible"]);
    await page.locator("#visible").scrollIntoViewIfNeeded();
    await page.setViewportSize({ width: 400, height: 700 });
    await page.evaluate(() => document.dispatchEvent(new Event("novablog:session")));
    await Promise.all(["visible", "media", "signed-in"].map(ready));
    assert.deepEqual(await waiting(), ["static"]);
  });

  await t.step(
    "props and children survive, also when the island hides and shows them",
    async () => {
      assert.equal(
        await page.innerHTML("#load > output"),
        "1970 '&lt;/script&gt;&amp;amp;<b>bold</b>",
      );
      await page.click("#load > button");
      await page.waitForSelector("#nested", { state: "detached" });
      await page.click("#load > button");
      await ready("nested");
      assert.equal(await page.getAttribute("#load a", "href"), "/sub/blog/plain/");
    },
  );

  await t.step("the copy button copies a block's code", async () => {
    await page.locator(".copy").dispatchEvent("click");
    await page.waitForSelector(".copy:text('Copied')");
    assert.equal(
      await page.evaluate(() => navigator.clipboard.readText()),
      'const a = "<b>";\n\na;',
    );
  });
  assert.deepEqual(errors, []);
});
