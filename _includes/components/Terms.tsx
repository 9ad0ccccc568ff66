import type { JSX } from "preact";
import type { Category, Site, Tag, Term } from "../../common/site.ts";

/** Tags or categories as chips, with the number of their posts where that is known. */
export function Chips(
  { site, terms, label }: { site: Site; terms: (Term | Tag)[]; label: string },
): JSX.Element {
  return (
    <ul class="chips" aria-label={label}>
      {terms.map((term) => (
        <li key={term.url}>
          <a href={site.href(term.url)}>
            {term.name} {"posts" in term && <small>{term.posts.length}</small>}
          </a>
        </li>
      ))}
    </ul>
  );
}

/** Categories as an index with counts; with `nested`, their descendants too. */
export function CategoryIndex(
  { site, categories, nested }: { site: Site; categories: Category[]; nested?: boolean },
): JSX.Element {
  return (
    <ul class="category-index">
      {categories.map(({ url, name, posts, children }) => (
        <li key={url}>
          <a href={site.href(url)}>
            {name} <small>{posts.length}</small>
          </a>
          {nested && children.length > 0 && (
            <CategoryIndex site={site} categories={children} nested />
          )}
        </li>
      ))}
    </ul>
  );
}
