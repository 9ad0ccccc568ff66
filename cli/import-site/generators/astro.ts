// Astro's configuration is code, which is never run: what is plainly written in it is read as text.
import { slug as githubSlug } from "github-slugger";
import { findFields } from "../../../builder/content/keys.ts";
import { clockOf, dateParts } from "../dates.ts";
import type { OldFolder } from "../old-folder.ts";
import type { Generator, OldPage, OldSite, Text } from "../old-site.ts";
import { address, MARKDOWN, ownPermalink, parent, stem, tidyFolder, under } from "../paths.ts";
import { listAt, textAt } from "../values.ts";

const CONFIGS = ["mjs", "ts", "js", "mts", "cjs"].map((extension) => `astro.config.${extension}`);
const PAGES = "src/pages";
const PARAMETER = /\[(?:\.\.\.)?(\w+)\]/g;

/** The first text that some code gives to one of some names. */
function literal(code: string, ...names: string[]): string | undefined {
  return names.map((name) =>
    new RegExp(`^(?!\\s*//).*?\\b${name}["']?\\s*[:=]\\s*(["'\`])([^\\n$]*?)\\1`, "im").exec(code)
      ?.[2]
  ).find(Boolean);
}

/** Astro, with content collections or with Markdown in `src/pages`. */
export const astro: Generator = {
  name: "Astro",
  recognises: (folder) => Boolean(folder.find(...CONFIGS)),
  read(folder): OldSite {
    const config = folder.read(folder.find(...CONFIGS)!);
    const sources = folder.list("src");
    const settings = sources.filter((source) =>
      /^src\/((config|data|settings)\/)?(consts|constants|(site[.-_]?)?(config|settings|metadata)|site|index)\.(m?[jt]s|json)$/i
        .test(source)
    ).map((source) => folder.read(source)).join("\n");
    const ending = literal(config, "format") === "file" ? ".html" : "/";
    const routes = sources.filter((source) => /^src\/pages\/.*\[.*\.astro$/.test(source))
      .filter((source) =>
        /\brender\(|<Content\b|<Post(Details|Layout)?\b/.test(folder.read(source))
      );
    const read = (top: string): Text[] =>
      folder.list(top).filter((source) => MARKDOWN.test(source) && !/\/_[^/]*$/.test(source))
        .flatMap((source) => folder.readPage(source) ?? []);

    const pages = read(PAGES).map((text) => {
      const name = stem(under(PAGES, text.source)).replace(/\/index$/, "");
      const isDraft = name.includes("/_") || name.startsWith("_");
      const page = pageOf(text, name, address(name + ending));
      return { ...page, isPost: page.isPost && name.includes("/"), isDraft };
    });
    let permalink: string | undefined;
    const collections = [...findCollections(folder, sources)]
      .map(([name, top]) => ({ name, top, texts: read(top) }))
      .sort((a, b) => b.texts.length - a.texts.length);
    for (const [index, { name, top, texts }] of collections.entries()) {
      const names = new RegExp(`getCollection\\(\\s*["'\`]${name}["'\`]`);
      const route = routes.find((one) => names.test(folder.read(one))) ??
        routes.find((one) => under(PAGES, one).startsWith(`${name}/`)) ??
        (index ? undefined : routes.find((one) => !folder.read(one).includes("getCollection(")));
      const pattern = route && stem(under(PAGES, route)).replace(/\/index$/, "") + ending;
      const code = route ? folder.read(route) : "";
      if (!index && pattern) {
        permalink = ownPermalink(
          pattern.replace(
            PARAMETER,
            (_, key) => /^(year|month|day)$/.test(key) ? `:${key}` : ":slug",
          ),
          [],
        );
      }
      const guesses = new Set<string>();
      for (const text of texts) {
        const path = stem(under(top, text.source)).replace(/\/index$/, "");
        const id = textAt(text.data, "slug") ??
          path.split("/").map((part) => githubSlug(part)).join("/");
        // A page such as `about.astro` often shows the one entry of that name.
        const single = folder.find(`${PAGES}/${id}.astro`, `${PAGES}/${id}/index.astro`) &&
          id + ending;
        const url = pattern?.replace(PARAMETER, (_, key) => {
          const value = parameterOf(key, code, id, text);
          if (value === undefined) guesses.add(key);
          return value ?? id;
        }) ?? single;
        const page = pageOf(
          text,
          index && pattern ? `${name}/${path}` : path,
          address(url ?? `${name}/${id}/`),
        );
        if (!url) {
          folder.report(text.source, "Came in as a draft", "no page was found that shows it");
        }
        pages.push({
          ...page,
          isPost: page.isPost && (Boolean(pattern) || !single),
          isDraft: !url || /(^|\/)_/.test(path),
        });
      }
      for (const key of guesses) {
        folder.report(
          route!,
          "Check these addresses",
          `code makes [${key}], and the slug stands in for it`,
        );
      }
    }

    const isAsset = (source: string): boolean =>
      !/\.(astro|[cm]?[jt]sx?|vue|svelte|css)$/.test(source) && !MARKDOWN.test(source);
    const owners = new Map(pages.map((page) => [page.folder, page]));
    const inner = new Set([...sources, ...collections.flatMap(({ top }) => folder.list(top))]);
    const site = literal(config, "site") ??
      literal(settings, "website", "site_?url", "url", "site");
    return {
      config: {
        title: literal(settings, "site_?title", "title", "name"),
        description: literal(settings, "site_?description", "description", "desc", "subtitle"),
        author: literal(settings, "author"),
        url: site && URL.parse(literal(config, "base") ?? "", site)?.href,
        lang: literal(settings, "lang", "locale", "language") ?? literal(config, "defaultLocale"),
        timeZone: literal(settings, "timezone"),
        permalink,
      },
      pages,
      files: [
        ...folder.list("public").map((source) => ({
          source,
          url: address(under("public", source)),
        })),
        ...[...inner].filter(isAsset).map((source) => ({
          source,
          owner: owners.get(parent(source)),
          path: source.replace(/^src\/(content\/)?/, ""),
        })),
      ],
      feeds: sources.filter((source) =>
        /^src\/pages\/[^[]*(rss|feed|atom)[^[]*\.[jt]s$/.test(source)
      )
        .map((source) => address(stem(under(PAGES, source)))),
      convert: ({ page }) => page.body,
    };
  },
};

function pageOf(text: Text, name: string, url: string): OldPage {
  const isPost = findFields(text.data, "").values.pubDate !== undefined;
  const folder = /\/index\.\w+$/.test(text.source) ? parent(text.source) : undefined;
  return { ...text, isPost, name, url, aliases: listAt(text.data, "aliases"), fields: {}, folder };
}

/** Each collection's name and folder. */
function findCollections(folder: OldFolder, sources: string[]): Map<string, string> {
  const names = sources.flatMap((source) => /^src\/content\/([^/]+)\//.exec(source)?.[1] ?? []);
  const collections = new Map(names.map((name) => [name, `src/content/${name}`]));
  const file = sources.find((source) => /^src\/content[./]config\.m?[jt]s$/.test(source));
  const code = file ? folder.read(file) : "";
  for (
    const [, variable, body] of code.matchAll(
      /(\w+)\s*[=:]\s*defineCollection\(([^]*?)(?=\w+\s*[=:]\s*defineCollection\(|$)/g,
    )
  ) {
    const [, written, constant] = /\bbase:\s*(?:["'](.*?)["']|(?:`\.?\/?\$\{)?(\w+))/.exec(body) ??
      [];
    const base = written ?? (constant && literal(code, constant));
    if (!base) continue;
    const top = tidyFolder(base);
    for (const [name, other] of collections) {
      if (`${top}/`.startsWith(`${other}/`)) collections.delete(name);
    }
    collections.set(new RegExp(`(\\w+)["']?:\\s*${variable}\\b`).exec(code)?.[1] ?? variable, top);
  }
  return collections;
}

/** The value that a route gives one of its parameters, where its code says so plainly. */
function parameterOf(key: string, code: string, id: string, { data }: Text): string | undefined {
  if (/^(year|month|day)$/.test(key)) {
    return dateParts(clockOf(textAt(findFields(data, "").values, "pubDate")))[key];
  }
  const expression = new RegExp(`params:\\s*\\{[^}]*?\\b${key}:\\s*([^,}\\n]+)`).exec(code)?.[1] ??
    "";
  const choices = expression.split(/\|\||\?\?/).map((one) =>
    /^\s*\w+\.(?:data\.(\w+)|(id|slug))\s*$/.exec(one)
  );
  if (choices.includes(null)) return undefined;
  return choices.map((choice) => choice![2] ? id : textAt(data, choice![1])).find(Boolean);
}
