import { markdownToHtml } from "satteri";
import type { Reading } from "../content/documents.ts";
import { placeOfText, readBody, type Source } from "../content/sources.ts";
import { type Prose, readProse } from "../content/text.ts";
import { digest } from "../files.ts";
import { scriptsIn } from "../html.ts";
import { isExternal } from "../urls.ts";
import { type Findings, prepareCompilation, type Subject } from "./compile.ts";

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
  const { cache, fingerprints, settings } = reading;
  const mdx = isMdx(source.file);
  const key = mdx
    ? `mdx ${fingerprints.theme} ${source.digest} ${source.path}`
    : `markdown ${fingerprints.markdown} ${source.digest}`;
  // Asked for even when the body is cached, so that the cache keeps them for the next edit.
  const partsKey = `parts ${fingerprints.markdown} ${source.path}`;
  const earlierParts = cache.get<Map<string, string>>(partsKey);
  const cached = cache.get<Body>(key);
  if (cached) return cached;

  const parts = cache.set(partsKey, new Map<string, string>());
  const subject: Subject = {
    mdx,
    title: source.fields.title,
    async memo(name, compute): Promise<string> {
      const hash = digest(name);
      return parts.getOrInsert(hash, earlierParts?.get(hash) ?? await compute());
    },
  };
  if (mdx) {
    const { renderMdx } = await import("./mdx.ts");
    const { selfContained, ...rendered } = await renderMdx(source, subject, reading);
    const body = describe(rendered, source);
    return selfContained ? cache.set(key, body) : body;
  }
  const { markdown, options, findings } = prepareCompilation(
    readBody(source.file),
    subject,
    settings,
  );
  const { html } = await markdownToHtml(markdown, options);
  return cache.set(key, describe({ ...findings, html }, source));
}

function describe(rendered: Rendered, { file }: Source): Body {
  if (scriptsIn(rendered.html).some(({ src }) => !src || isExternal(src))) {
    rendered.warnings.push({
      line: placeOfText(file, "<script").line,
      message: "A <script> in a post runs only from a file of this site. Use that, or an island",
    });
  }
  return { ...rendered, ...readProse(rendered.html) };
}
