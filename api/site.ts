import type { ManifestPost } from "../common/manifest.ts";

/** What the API knows about the site that is being served. */
export interface SiteFacts {
  /** Absolute, with a trailing slash. */
  url: string;
  /** The path of `url`: `/`, or a sub-path such as `/blog/`. */
  base: string;
  title: string;
  lang: string;
  timeZone: string;
  /** The address of the icon in the browser's tab. */
  icon?: string;
  /** The rest is known only of a site that NovaBlog built. */
  posts?: Map<string, ManifestPost>;
  stylesheet?: string;
  scriptHashes?: string[];
  scriptHosts?: string[];
}

/** A link to `path`, which is decoded and relative to the site's base. */
export function sitePath(site: SiteFacts, path: string): string {
  return site.base + path.slice(1).split("/").map(encodeURIComponent).join("/");
}

/** A link to where a post's comments can be read: the post if it is known, else our own page. */
export function postPath(site: SiteFacts, postId: string): string {
  const post = site.posts?.get(postId);
  return post
    ? sitePath(site, post.url)
    : `${site.base}_/comments?post_id=${encodeURIComponent(postId)}`;
}

/** A post's title, or its id when the site does not tell. */
export function postTitle(site: SiteFacts, postId: string): string {
  return site.posts?.get(postId)?.title ?? postId;
}

/** Whether a post takes comments. Only `comments: false` in a built post closes it. */
export function commentsOpen(site: SiteFacts, postId: string): boolean {
  return site.posts?.get(postId)?.comments !== false;
}

/** A comment's permalink, on the configured address: never on a request's `Host`. */
export function commentUrl(site: SiteFacts, comment: { id: number; post_id: string }): string {
  return new URL(`${postPath(site, comment.post_id)}#comment-${comment.id}`, site.url).href;
}
