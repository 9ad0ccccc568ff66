import { markdownToHtml } from "satteri";
import type { Reading } from "../content/reading.ts";
import { HTML_FILE } from "../content/inventory.ts";
import { placeOfText, readBody, type Source, type Withheld } from "../content/sources.ts";
import { type Prose, readProse } from "../content/text.ts";
import { digest } from "../files.ts";
import { scriptsIn } from "../html.ts";
import { isAllowedScript } from "../script-hosts.ts";
import { prepareCompilation, type Subject } from "./compile.ts";
import type { Rendered } from "./file.ts";
import { FOREIGN_TAG, foreignTagWarning } from "./foreign-tags.ts";

/** A rendered body, and what it says. */
export type Body = Rendered & Prose;

/** Whether a file is MDX. */
export function isMdx(file: string): boolean {
  return /\.mdx$/i.test(file);
}

/** Renders a file's body, or takes it from the cache. */
export async function renderBody(
  source: Source,
  reading: Reading,
  withheld: Withheld[],
): Promise<Body> {
  const { cache, fingerprints, settings } = reading;
  if (HTML_FILE.test(source.file)) return describe(readHtml(source.file), source, reading);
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
    breaks: source.fields.breaks ?? settings.breaks,
    async memo(name, compute): Promise<string> {
      const hash = digest(name);
      return parts.getOrInsert(hash, earlierParts?.get(hash) ?? await compute());
    },
  };
  if (mdx) {
    const { renderMdx } = await import("./mdx.ts");
    const { selfContained, ...rendered } = await renderMdx(source, subject, reading, withheld);
    const body = describe(rendered, source, reading);
    return selfContained ? cache.set(key, body) : body;
  }
  const { markdown, options, findings } = prepareCompilation(
    readBody(source.file),
    subject,
    settings,
  );
  const { html } = await markdownToHtml(markdown, options);
  return cache.set(key, describe({ ...findings, html }, source, reading));
}

function readHtml(file: string): Rendered {
  const html = readBody(file);
  return {
    html: html.trim(),
    headings: [],
    warnings: [...html.matchAll(FOREIGN_TAG)].map(foreignTagWarning),
  };
}

function describe(rendered: Rendered, { file }: Source, { settings }: Reading): Body {
  if (scriptsIn(rendered.html).some(({ src }) => !src || !isAllowedScript(src, settings))) {
    rendered.warnings.push({
      line: placeOfText(file, "<script").line,
      message:
        "A <script> in a post runs only from a file of this site or of `scriptHosts`. Use that, or an island",
    });
  }
  return { ...rendered, ...readProse(rendered.html) };
}
