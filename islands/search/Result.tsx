import type { ComponentChildren, JSX } from "preact";
import { excerpt, highlight, type Piece } from "./excerpt.ts";
import type { SearchDocument } from "./format.ts";
import type { Token } from "./tokens.ts";

/** One page that was found, with the query's terms highlighted. */
export function Result(
  { page, terms, dates }: { page: SearchDocument; terms: Token[]; dates: Intl.DateTimeFormat },
): JSX.Element {
  return (
    <li class="post-row teaser">
      <div lang={page.lang}>
        <h2>
          <a href={page.href}>{marked(highlight(page.title, terms))}</a>
        </h2>
        <p class="summary">{marked(excerpt(page.text, terms))}</p>
      </div>
      {page.date && (
        <time class="meta" datetime={page.date}>{dates.format(new Date(page.date))}</time>
      )}
    </li>
  );
}

function marked(pieces: Piece[]): ComponentChildren {
  return pieces.map(({ text, matched }, index) => matched ? <mark key={index}>{text}</mark> : text);
}
