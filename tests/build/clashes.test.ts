import assert from "node:assert/strict";
import { copyProject, post } from "../support/project.ts";

Deno.test("notes that clash with each other or with the theme still build", async (t) => {
  using project = copyProject({
    "content/blog/older.md": "---\ndate: 2020-01-01\naliases: [shared]\n---\n[[newer]] [[Gone]]",
    "content/blog/newer.md": "---\ndate: 2021-01-01\naliases: [shared]\n---\nIts [[Prototype]]",
    "content/blog/home.md": post("permalink: /", "My home."),
    "content/blog/tags.md": post("permalink: tags\ntags: [a]", "On tags."),
    "content/blog/notes.md": post(),
    "content/blog/other-notes.md": post("id: notes.html"),
    "content/blog/Old Page.html": post("", "<p>Old.</p>"),
    "content/blog/Trip/index.html": post("slug: journey", "<p>Trip.</p>"),
    "content/blog/hidden.html": post("draft: true", "<p>Hidden.</p>"),
  });
  const { code, output } = await project.build(["--verbose"]);
  assert.equal(code, 0, output);

  await t.step("a shared alias leads to the older", () => {
    assert.match(project.read("_site/shared/index.html"), /url=\/blog\/older\//);
    assert.match(output, /newer\.md:3: An alias is used twice/);
  });

  await t.step("a post keeps an address that the theme would have", () => {
    assert.match(project.read("_site/index.html"), /<p>My home\./);
    assert.match(project.read("_site/tags/index.html"), /<p>On tags\./);
    assert.match(output, /tags\.md: A post takes the place of .*: \/tags\//);
  });

  await t.step("two ids that the server takes for one are told of", () => {
    assert.match(output, /other-notes\.md:3: Two ids share their comments: .*notes\.md is also/);
  });

  await t.step("an HTML post answers at its file's address too, unless it is withheld", () => {
    assert.match(project.read("_site/blog/Old Page.html"), /url=\/blog\/old-page\//);
    assert.match(project.read("_site/blog/Trip/index.html"), /url=\/blog\/journey\//);
    assert.throws(() => project.read("_site/blog/hidden.html"), Deno.errors.NotFound);
  });

  await t.step("one post's wiki links leave another's brackets alone", () => {
    assert.match(project.read("_site/blog/older/index.html"), /<\/a> Gone</);
    assert.match(project.read("_site/blog/newer/index.html"), /<p>Its \[\[Prototype\]\]</);
  });
});
