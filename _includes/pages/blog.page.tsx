import type { GeneratedPage, SiteContent } from "../../common/site.ts";
import { themeStrings } from "../../common/strings/theme.ts";
import { listingPages } from "../listing.tsx";

/** Every post, newest first, in pages. */
export default function* blogPages({ site, posts }: SiteContent): Generator<GeneratedPage> {
  yield* listingPages(site, { url: "/blog/", title: themeStrings(site.lang).allPosts, posts });
}
