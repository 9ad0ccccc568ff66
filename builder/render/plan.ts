import { dirname, join } from "node:path";
import { type ComponentChildren, type ComponentType, h } from "preact";
import { postIdFromPath } from "../../common/post-id.ts";
import type { Entry, GeneratedPage, LayoutProps, SiteContent } from "../../common/site.ts";
import { BLOG } from "../content/sources.ts";
import { digest, isInside, relativePath, ROOT } from "../files.ts";
import { rawHtml } from "../html.ts";
import type { Build } from "../plugin.ts";
import { BuildError, displayPath } from "../report.ts";
import { filePath, isExternal, pageUrl, splitLink } from "../urls.ts";
import type { PlannedPage } from "./pages.ts";
import type { Module, Theme } from "./theme.ts";

type Generator = (content: SiteContent) => Iterable<GeneratedPage> | AsyncIterable<GeneratedPage>;

/** Lists every page: those `written` in Markdown, and those `generated` by a `*.page.tsx`. */
export async function planPages(
  build: Build,
  theme: Theme,
): Promise<{ written: PlannedPage[]; generated: PlannedPage[] }> {
  const { documents, content, site, report } = build;
  const versions = new Map(documents.map(({ entry }) => [entry, digest(JSON.stringify(entry))]));
  const pages = new Map<string, PlannedPage>();

  function add(page: PlannedPage): void {
    const copied = filePath(page.url).slice(1);
    const other = pages.get(page.url);
    // An author's own page or file takes the place of one of the theme's. A post never does.
    const isReplaced = other
      ? isInside(build.contentDir, other.file) && other.document?.source.collection !== BLOG
      : build.files.has(copied);
    if (isReplaced && !isInside(build.contentDir, page.file)) return;
    if (other || isReplaced) {
      const message = `Makes ${page.url}, and so does ${other ? displayPath(other.file) : copied}`;
      return report.error({ file: page.file, message });
    }
    pages.set(page.url, page);
  }

  for (const [index, document] of documents.entries()) {
    const { entry, source, headings, html } = document;
    const isPost = source.collection === BLOG;
    const [previous, next] = isPost ? [content.posts[index + 1], content.posts[index - 1]] : [];
    const shown = [entry, previous, next].map((one) => one && versions.get(one));
    add({
      url: entry.url,
      file: source.file,
      input: digest(html) + digest(JSON.stringify([document.layout, headings, shown])),
      unlisted: entry.draft,
      document,
      content: () =>
        inLayout(theme, document.layout, {
          site,
          entry,
          headings,
          previous,
          next,
          children: rawHtml(html),
        }),
    });
  }

  const allEntries = digest([...versions.values()].join());
  for (const [file, module] of theme.generators) {
    // An author's generator may read anything, such as a data file.
    const input = isInside(build.contentDir, file) ? undefined : allEntries;
    try {
      const isGenerator = module.default!.constructor.name.endsWith("GeneratorFunction");
      const made = isGenerator
        ? (module.default as Generator)(content)
        : [componentPage(file, module, build, theme)];
      for await (const { url, content, unlisted = false } of made) {
        if (!/(\/|\.html)$/.test(url)) {
          throw new BuildError(`The url "${url}" must end in / or .html`);
        }
        add({ url, file, input, unlisted, content: () => content });
      }
    } catch (error) {
      report.caught(error, { file });
    }
  }

  site.menu = site.menu.filter(({ url }) => {
    const [path] = splitLink(url);
    const isPage = !isExternal(url) && !/\.(?!html$)\w+$/.test(path);
    return !isPage || [path, `${path}/`].some((one) => pages.has(one) || build.output.has(one));
  });
  const all = [...pages.values()];
  return {
    written: all.filter((page) => page.document),
    generated: all.filter((page) => !page.document),
  };
}

function inLayout(theme: Theme, name: string, props: LayoutProps): ComponentChildren {
  const layout = theme.layouts.get(name);
  if (!layout) {
    throw new BuildError(`The layout "${name}" is missing or broken`, {
      file: join(ROOT, "_includes/layouts"),
    });
  }
  return h(layout, props);
}

/** A `*.page.tsx` that exports a plain component is one page, inside a layout. */
function componentPage(file: string, module: Module, build: Build, theme: Theme): GeneratedPage {
  const { site, content, contentDir } = build;
  const { default: Component, ...data } = module;
  const folder = isInside(contentDir, file) ? contentDir : dirname(file);
  const id = postIdFromPath(relativePath(folder, file).replace(/\.page\.tsx$/, ""));
  const { title = id, description = "", url, layout = "page" } = data as Record<string, string>;
  const entry: Entry = {
    id,
    url: pageUrl(url ?? (id === "index" ? "/" : id)),
    title,
    description,
    lang: site.lang,
    author: site.author,
    tags: [],
    categories: [],
    draft: false,
    featured: false,
    comments: false,
    readingMinutes: 1,
    data,
  };
  const children = h(Component as ComponentType<SiteContent>, content);
  return {
    url: entry.url,
    content: inLayout(theme, layout, { site, entry, headings: [], children }),
  };
}
