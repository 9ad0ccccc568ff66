import type { Config } from "./builder/config.ts";
import { cjk } from "./builder/plugins/cjk.ts";
import { feeds } from "./builder/plugins/feeds.ts";
import { gfm } from "./builder/plugins/gfm.ts";
import { highlight } from "./builder/plugins/highlight.ts";
import { images } from "./builder/plugins/images.ts";
import { islands } from "./builder/plugins/islands.ts";
import { links } from "./builder/plugins/links.ts";
import { math } from "./builder/plugins/math.ts";
import { redirects } from "./builder/plugins/redirects.ts";
import { search } from "./builder/plugins/search.ts";
import { shortcodes } from "./builder/plugins/shortcodes.ts";
import { sitemap } from "./builder/plugins/sitemap.ts";
import { tailwind } from "./builder/plugins/tailwind.ts";

// docs/customising.md explains each setting.
export default {
  title: "NovaBlog",
  description: "Notes on writing, code and running a small site of your own.",
  author: "NovaBlog",
  url: "http://localhost:8080/",
  lang: "en",
  timeZone: "UTC",
  permalink: "/blog/:slug/",
  pageSize: 10,
  // These are labelled in the language of `lang`. Add others as { label: "Now", url: "/now/" }.
  menu: ["/blog/", "/tags/", "/categories/", "/archive/", "/about/"],
  collections: {},
  plugins: [
    shortcodes(),
    math(),
    cjk(),
    gfm(),
    highlight(),
    images(),
    tailwind(),
    islands(),
    search(),
    feeds(),
    sitemap(),
    redirects(),
    // Last, so that it checks links against everything that was built.
    links(),
  ],
} satisfies Config;
