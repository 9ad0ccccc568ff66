import { join } from "node:path";
import { messageOf } from "../../common/errors.ts";
import { documentHeaders, ownPolicy } from "../../api/http/security-headers.ts";
import { log } from "../../common/log.ts";
import type { SiteFacts } from "../../api/site.ts";
import { type Manifest, MANIFEST_PATH } from "../../common/manifest.ts";
import { RECHECK_MS, signatureOf } from "./folder.ts";
import { stat } from "../../common/stat.ts";
import { describeHomePage } from "./foreign-page.ts";

/** One build of the site, as far as its folder describes it. */
export interface Build {
  facts: SiteFacts;
  /** The rest is empty or absent for a site that another generator built. */
  pageHeaders?: Record<string, string>;
  postIdByUrl: Map<string, string>;
  redirects: Map<string, string>;
  assets: string[];
}

function readText(path: string): string | undefined {
  return stat(path)?.isFile ? Deno.readTextFileSync(path) : undefined;
}

function addressOf(url: string): Pick<SiteFacts, "url" | "base"> {
  return { url, base: new URL(url).pathname };
}

function ownBuild(manifest: Manifest, siteUrl?: string): Build {
  const { site, posts, scriptHashes, scriptHosts, stylesheet, assets } = manifest;
  const facts = {
    ...site,
    ...addressOf(siteUrl ?? site.url),
    posts: new Map(posts.map((post) => [post.id, post])),
    scriptHashes,
    scriptHosts,
    stylesheet,
  };
  if (facts.base !== addressOf(site.url).base) {
    log("warn", `The site was built for ${site.url}. Build it again with SITE_URL=${facts.url}`);
  }
  return {
    facts,
    pageHeaders: documentHeaders(ownPolicy(facts)),
    postIdByUrl: new Map(posts.map(({ url, id }) => [url, id])),
    redirects: new Map(Object.entries(manifest.redirects)),
    assets,
  };
}

function foreignBuild(homePage: string, url: string): Build {
  const { title, lang } = describeHomePage(homePage);
  return {
    facts: { ...addressOf(url), title: title || "NovaBlog", lang: lang ?? "en", timeZone: "UTC" },
    postIdByUrl: new Map(),
    redirects: new Map(),
    assets: [],
  };
}

/** The icon that the home page names, or else the one that browsers would look for. */
function iconOf(root: string, homePage: string, base: string): string | undefined {
  const { icon } = describeHomePage(homePage);
  if (icon) return /^(\/|[a-z]+:)/i.test(icon) ? icon : base + icon;
  return stat(join(root, "favicon.ico")) && `${base}favicon.ico`;
}

/** Gives the build that is in `root` now, so that a rebuild goes live without a restart. */
export function watchBuild(
  root: string,
  siteUrl: string | undefined,
  localUrl: string,
): () => Build {
  const [manifestPath, homePath] = [join(root, MANIFEST_PATH), join(root, "index.html")];
  let build = foreignBuild("", siteUrl ?? localUrl);
  let signature = "";
  let checkedAt = -Infinity;

  return function currentBuild(): Build {
    if (performance.now() - checkedAt < RECHECK_MS) return build;
    checkedAt = performance.now();
    const found = signatureOf(stat(manifestPath) ?? stat(homePath));
    // With neither file the folder is being replaced, and the last build is the best guess.
    if (!found || found === signature) return build;
    signature = found;
    try {
      const manifest = readText(manifestPath);
      const homePage = readText(homePath) ?? "";
      build = manifest === undefined
        ? foreignBuild(homePage, siteUrl ?? localUrl)
        : ownBuild(JSON.parse(manifest), siteUrl);
      build.facts.icon = iconOf(root, homePage, build.facts.base);
    } catch (error) {
      log("warn", `Could not read ${manifestPath}`, { error: messageOf(error) });
    }
    return build;
  };
}
