import { slug } from "github-slugger";
import { fitPostId, withoutHtmlExtension } from "./url-post-id.ts";

const MARKDOWN_EXTENSION = /\.(md|mdx|markdown)$/i;

/** The id of the post at `path` under `blog/`: `Sub Dir/My Post.md` is `sub-dir/my-post`. */
export function postIdFromPath(path: string): string {
  const segments = path.normalize("NFC").replace(MARKDOWN_EXTENSION, "").split(/[\\/]/);
  if (segments.length > 1 && segments.at(-1) === "index") segments.pop();
  return fitPostId(segments.map((segment) => slug(segment)).join("/"));
}

/** The stored form of an id. The Go version's pages sent source paths in place of ids. */
export function normalizePostId(id: string): string {
  return withoutHtmlExtension(/\.mdx?$/.test(id) ? postIdFromPath(id) : id.normalize("NFC"));
}
