import type { Category, GeneratedPage, Site, SiteContent, Term } from "../../common/site.ts";
import { themeStrings } from "../../common/strings/theme.ts";
import { PageTitle } from "../components/PageTitle.tsx";
import { Shell } from "../components/Shell.tsx";
import { CategoryIndex, Chips } from "../components/Terms.tsx";
import { listingPages } from "../listing.tsx";

/** The tree of categories, and each category's posts. */
export default function* categoryPages(content: SiteContent): Generator<GeneratedPage> {
  const { site, categories } = content;
  const t = themeStrings(site.lang);
  const root = { name: t.categories, url: "/categories/" };
  yield {
    url: root.url,
    content: (
      <Shell site={site} url={root.url} title={root.name}>
        <div class="column">
          <PageTitle title={root.name} />
          {categories.length
            ? <CategoryIndex site={site} categories={categories} nested />
            : <p class="empty">{t.noCategories}</p>}
        </div>
      </Shell>
    ),
  };
  for (const category of categories) yield* branchPages(site, category, [root]);
}

function* branchPages(site: Site, category: Category, above: Term[]): Generator<GeneratedPage> {
  const { url, name, posts, children } = category;
  yield* listingPages(site, {
    url,
    title: name,
    posts,
    kicker: above.flatMap((term, index) => [
      index > 0 && <span key={index} aria-hidden="true">/</span>,
      <a key={term.url} href={site.href(term.url)}>{term.name}</a>,
    ]),
    intro: children.length > 0 && (
      <Chips site={site} terms={children} label={themeStrings(site.lang).subcategories} />
    ),
  });
  for (const child of children) yield* branchPages(site, child, [...above, category]);
}
