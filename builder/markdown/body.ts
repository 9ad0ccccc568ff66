import { markdownToHtml } from "satteri";
import type { Reading } from "../content/documents.ts";
import { openMarkdown, placeOfText, type Source } from "../content/sources.ts";
import type { Prose } from "../content/text.ts";
import { scriptsIn } from "../html.ts";
import { type Findings, prepareCompilation } from "./compile.ts";

/** A body as HTML, before its links and images are looked at. */
export interface Rendered extends Findings {
  html: string;
}

/** The same, and what it says. */
export type Body = Rendered & Prose;

/** Whether a file is MDX. */
export function isMdx(file: string): boolean {
  return /\.mdx$/i.test(file);
}

/** Renders a file's body, or takes it from the cache. */
export async function renderBody(source: Source, reading: Reading): Promise<Body> {
  const { cache, fingerprints } = reading;
  const mdx = isMdx(source.file);
  const key = mdx
    ? `mdx ${fingerprints.theme} ${source.digest} ${source.path}`
    : `markdown ${fingerprints.markdown} ${source.digest}`;
  const cached = cache.get<Body>(key);
  if (cached) return cached;

  const { body: markdown } = await openMarkdown(source.file);
  if (!mdx) {
    return cache.set(key, await describe(await renderMarkdown(markdown, source, reading), source));
  }
  const { renderMdx } = await import("./mdx.ts");
  const { selfContained, ...rendered } = await renderMdx(markdown, source, reading);
  const body = await describe(rendered, source);
  return selfContained ? cache.set(key, body) : body;
}

async function renderMarkdown(
  text: string,
  { fields }: Source,
  reading: Reading,
): Promise<Rendered> {
  const { lang, plugins } = reading.settings;
  const { markdown, options, findings } = prepareCompilation(text, {
    mdx: false,
    lang,
    title: fields.title,
  }, plugins);
  const { html } = await markdownToHtml(markdown, options);
  return { ...findings, html };
}

async function describe(rendered: Rendered, { file }: Source): Promise<Body> {
  const { readProse } = await import("../content/text.ts");
  if (scriptsIn(rendered.html).length) {
    rendered.warnings.push({
      line: placeOfText(file, "<script").line,
      message: "The server lets no inline or outside <script> in a post run. Use an island",
    });
  }
  return { ...rendered, ...readProse(rendered.html) };
}
