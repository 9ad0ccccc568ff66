import { createHash } from "node:crypto";
import type { ComponentChildren } from "preact";
import { digest } from "../files.ts";
import { scriptsIn } from "../html.ts";
import { escapeHtml } from "../../common/escape-html.ts";
import type { Build, BuiltPage, Document, Page, Plugin } from "../plugin.ts";
import { BuildError, type Problem } from "../report.ts";
import { renderHtml } from "./islands.ts";

/** A page that is yet to be rendered. */
export interface PlannedPage {
  url: string;
  /** The file to blame. */
  file: string;
  /** Stands for all the content that the page shows. Without it the page is always rendered. */
  input?: string;
  unlisted: boolean;
  document?: Document;
  content(): ComponentChildren;
}

/** What is kept of a page, so that the next build need not render it. */
type Remembered = Pick<BuiltPage, "stylesheets" | "scriptHashes"> & { version: string };

/** Nearly every page has the same few scripts. */
const cspSources = new Map<string, string>();

/** Renders pages into the output, but for those that are there already. */
export function writePages(planned: PlannedPage[], plugins: Plugin[], build: Build): void {
  const { output, cache, report, site } = build;
  // With the day in it, a layout that shows the current year is never long out of date.
  const shared = digest(
    JSON.stringify([build.fingerprint, site.menu, output.assets, new Date().toDateString()]),
  );
  for (const [index, page] of planned.entries()) {
    report.progress("Writing pages", index, planned.length);
    const { url, file, unlisted, document } = page;
    const key = `page ${shared} ${page.input} ${url}`;
    try {
      let known = cache.get<Remembered>(key);
      if (!known || !output.keep(url, known.version)) {
        const reported = report.calls;
        known = writePage(page, plugins, build);
        // A page that warned is rendered every time, so that it warns every time.
        if (page.input && report.calls === reported) cache.set(key, known);
      }
      const { stylesheets, scriptHashes } = known;
      build.pages.push({ url, unlisted, entry: document?.entry, stylesheets, scriptHashes });
    } catch (error) {
      report.caught(error, { file });
    }
  }
}

function writePage(planned: PlannedPage, plugins: Plugin[], build: Build): Remembered {
  const { url, file, document } = planned;
  const { site, report, output } = build;
  const warn = (problem: Problem): void => report.warn({ file, ...problem });
  const html = renderHtml(planned.content(), {
    lang: site.lang,
    base: site.base,
    headings: document?.headings ?? [],
    warn,
  });
  if (!html.includes("</head>") || !html.includes("</body>")) {
    throw new BuildError(`${url} must be a whole <html>, with a <head> and a <body>`);
  }
  const [stylesheets, scripts]: string[][] = [[], []];
  const page: Page = {
    url,
    document,
    html: html.replace("</head>", (end) => (site.head ?? "") + end),
    addStylesheet: (stylesheet) => stylesheets.push(stylesheet),
    addScript: (code) => scripts.push(code),
  };
  for (const plugin of plugins) plugin.page?.(page, build);

  // A script that came with the body is the post's, and the server is not told to allow it.
  const codeIn = (text = ""): string[] => scriptsIn(text).map(({ code }) => code);
  const authors = codeIn(document?.html);
  const layouts = codeIn(page.html).filter((code) => code && !authors.includes(code));
  const scriptHashes = [...layouts, ...scripts].map((code) =>
    cspSources.getOrInsertComputed(code, cspSource)
  );

  const [headEnd, bodyEnd] = [page.html.indexOf("</head>"), page.html.lastIndexOf("</body>")];
  const whole = [
    "<!DOCTYPE html>",
    page.html.slice(0, headEnd),
    ...stylesheets.map((one) => `<link rel="stylesheet" href="${escapeHtml(site.href(one))}">`),
    page.html.slice(headEnd, bodyEnd),
    ...scripts.map((code) => `<script type="module">${code}</script>`),
    page.html.slice(bodyEnd),
  ];
  return { version: output.write(url, whole.join("")), stylesheets, scriptHashes };
}

function cspSource(code: string): string {
  return `'sha256-${createHash("sha256").update(code).digest("base64")}'`;
}
