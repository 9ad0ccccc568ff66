import type { JSX } from "preact";
import type { LayoutProps } from "../../common/site.ts";
import TableOfContents, { sectionsOf } from "../../islands/TableOfContents.tsx";

/** A narrower picture, in pixels, would blur if it were stretched across the page. */
const MIN_WIDE_HERO = 700;

/** An entry's hero image and text, with a table of contents if `toc` is set and there are sections. */
export function ArticleBody(props: LayoutProps & { toc: boolean }): JSX.Element {
  const { entry, toc, children } = props;
  const headings = sectionsOf(props.headings);
  return (
    <>
      {entry.hero && (
        <img
          {...entry.hero}
          class={(entry.hero.width ?? Infinity) < MIN_WIDE_HERO ? "hero" : "hero hero-wide"}
          sizes="(min-width: 60rem) 54rem, 100vw"
          fetchpriority="high"
        />
      )}
      <div class="article-body">
        {toc && headings.length > 1 && <TableOfContents client:idle headings={headings} />}
        <div class="prose" lang={entry.lang}>{children}</div>
      </div>
    </>
  );
}
