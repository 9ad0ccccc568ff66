import assert from "node:assert/strict";
import { logged } from "./client.ts";
import { browserTest } from "../support/browser.ts";
import { writeFiles } from "../support/build.ts";
import { startMailbox } from "../support/mailbox.ts";
import { lacksPebble, startPebble } from "../support/pebble.ts";
import { startProvider } from "../support/provider.ts";
import { announced, button, comment, link, openReader, signIn, submit } from "../support/reader.ts";
import { ADMIN, tempFolder } from "../support/server.ts";

browserTest("a blog under a sub-path works over its own HTTPS", async (browser, t) => {
  if (lacksPebble) return void await t.step({ name: "(needs pebble)", ignore: true, fn() {} });
  using site = tempFolder();
  writeFiles(site.path, {
    "index.html": `<!doctype html><html lang="en"><title>Host</title><link rel="icon" href="data:,">
      <main><script type="module" src="/notes/embed.js"></script></main>`,
  });
  await using pebble = await startPebble();
  await using mailbox = await startMailbox();
  // Chromium itself leads such names to loopback.
  const base = `https://blog.localhost:${pebble.settings.HTTPS_PORT}/notes/`;
  await using provider = await startProvider(base);
  await using server = await pebble.serve({
    SITE_URL: base,
    SITE_DIR: site.path,
    SMTP_URL: mailbox.url,
    MAIL_FROM: "blog@example.com",
    ADMIN_EMAIL: "admin@example.com",
    ...provider.env,
  });
  await logged(server, /Got a certificate/);
  const newReader = () => openReader(browser, { ignoreHTTPSErrors: true });

  await t.step("a reader comes by plain HTTP, signs in at a provider and comments", async () => {
    const { page, problems } = await newReader();
    await page.goto(`http://blog.localhost:${pebble.settings.PORT}/`);
    assert.equal(page.url(), base);
    await page.locator("textarea").fill("你好");
    await page.locator(".nb-sign-in").click();
    await link(page, "Sign in with Campus").click();
    // The way back sets several cookies in one answer.
    await submit(page, { Who: "ada" }, "Allow");
    await page.waitForURL(`${base}**`);
    await button(page, "Post comment").click();
    await comment(page, "你好").getByText("Dr ada").waitFor();
    const cookies = await page.context().cookies(base);
    assert.deepEqual(cookies.map(({ secure }) => secure), [true, true]);
    assert.deepEqual(problems, []);
  });

  await t.step("the admin follows a reset link, and signs in with the new password", async () => {
    const { page } = await newReader();
    await page.goto(`${base}_/forgot`);
    await submit(page, { "E-mail": "admin@example.com" }, "Send the link");
    await page.goto(await mailbox.linkTo("admin@example.com", `${base}_/reset`));
    await submit(page, { "New password": "another one" }, "Save and sign in");
    await announced(page, "status", "Your password is changed");
    await page.context().clearCookies();
    await page.goto(`${base}admin/`);
    await signIn(page, ADMIN.username, "another one");
    await page.getByText("127.0.0.1").waitFor();
  });
});
