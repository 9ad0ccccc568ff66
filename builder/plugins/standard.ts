import type { Plugin } from "../plugin.ts";
import { cjk } from "./cjk.ts";
import { feeds } from "./feeds.ts";
import { gfm } from "./gfm.ts";
import { highlight } from "./highlight.ts";
import { images } from "./images.ts";
import { islands } from "./islands.ts";
import { links } from "./links.ts";
import { math } from "./math.ts";
import { redirects } from "./redirects.ts";
import { search } from "./search.ts";
import { shortcodes } from "./shortcodes.ts";
import { sitemap } from "./sitemap.ts";
import { tailwind } from "./tailwind.ts";

/** Every plugin that comes with NovaBlog, in the order in which they must run. */
export function standardPlugins(): Plugin[] {
  return [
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
  ];
}
