import type { GeneratedPage, SiteContent } from "../../common/site.ts";
import { postCount, themeStrings } from "../../common/strings/theme.ts";
import { PageTitle } from "../components/PageTitle.tsx";
import { Shell } from "../components/Shell.tsx";
import { Time } from "../components/Time.tsx";
import { calendarDay } from "../dates.ts";

/** Every post on one page, by year. */
export default function* archivePage({ site, posts }: SiteContent): Generator<GeneratedPage> {
  const t = themeStrings(site.lang);
  const url = "/archive/";
  const years = [...Map.groupBy(posts, (post) => calendarDay(post.pubDate, site).slice(0, 4))];
  yield {
    url,
    content: (
      <Shell site={site} url={url} title={t.archive}>
        <div class="column">
          <PageTitle title={t.archive} lede={postCount(t, posts.length)}>
            {years.length > 2 && (
              <ul class="chips" aria-label={t.years}>
                {years.map(([year]) => (
                  <li key={year}>
                    <a href={`#${year}`}>{year}</a>
                  </li>
                ))}
              </ul>
            )}
          </PageTitle>
          {!posts.length && <p class="empty">{t.noPosts}</p>}
          {years.map(([year, posts]) => (
            <section key={year} id={year} class="archive-year">
              <h2>{year}</h2>
              <ul>
                {posts.map((post) => (
                  <li key={post.url}>
                    <Time site={site} date={post.pubDate} format="monthDay" />
                    <a href={site.href(post.url)} lang={post.lang}>{post.title}</a>
                  </li>
                ))}
              </ul>
            </section>
          ))}
        </div>
      </Shell>
    ),
  };
}
