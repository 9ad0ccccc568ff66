import type { JSX } from "preact";
import type { Post, Site } from "../../common/site.ts";
import { themeStrings } from "../../common/strings/theme.ts";
import { PostMeta } from "./PostMeta.tsx";

interface Props {
  site: Site;
  posts: Post[];
  /** The element of each title. */
  heading: "h2" | "h3";
}

/** Posts as rows, each with its date, summary and, if it has a hero image, a thumbnail. */
export function PostList({ site, posts, heading: Heading }: Props): JSX.Element {
  if (!posts.length) return <p class="empty">{themeStrings(site.lang).noPosts}</p>;
  return (
    <div>
      {posts.map((post) => (
        <article key={post.url} class="post-row teaser">
          <div lang={post.lang}>
            <Heading>
              <a href={site.href(post.url)}>{post.title}</a>
            </Heading>
            {post.description && <p class="summary">{post.description}</p>}
          </div>
          <PostMeta site={site} entry={post} />
          {post.hero && <img {...post.hero} alt="" sizes="10rem" loading="lazy" />}
        </article>
      ))}
    </div>
  );
}
