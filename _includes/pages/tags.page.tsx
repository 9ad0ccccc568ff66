import type { GeneratedPage, SiteContent } from "../../common/site.ts";
import { themeStrings } from "../../common/strings/theme.ts";
import { PageTitle } from "../components/PageTitle.tsx";
import { Shell } from "../components/Shell.tsx";
import { Chips } from "../components/Terms.tsx";
import { listingPages } from "../listing.tsx";

/** The index of tags, and each tag's posts. */
export default function* tagPages({ site, tags }: SiteContent): Generator<GeneratedPage> {
  const t = themeStrings(site.lang);
  const index = "/tags/";
  yield {
    url: index,
    content: (
      <Shell site={site} url={index} title={t.tags}>
        <div class="column">
          <PageTitle title={t.tags} />
          {tags.length
            ? <Chips site={site} terms={tags} label={t.allTags} />
            : <p class="empty">{t.noTags}</p>}
        </div>
      </Shell>
    ),
  };
  const kicker = <a href={site.href(index)}>{t.tags}</a>;
  for (const { url, name, posts } of tags) {
    yield* listingPages(site, { url, title: name, posts, kicker });
  }
}
