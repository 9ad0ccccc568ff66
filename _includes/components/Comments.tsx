import type { JSX } from "preact";
import { uiLang } from "../../common/lang.ts";
import type { Entry, Site } from "../../common/site.ts";
import { commentStrings } from "../../common/strings/community.ts";
import CommentSection from "../../islands/CommentSection.tsx";

/** An entry's comments. They load when idle, since a link to one must work from off screen. */
export function Comments({ site, entry }: { site: Site; entry: Entry }): JSX.Element {
  const t = commentStrings[uiLang(site.lang)];
  return (
    <section id="comments" class="column mt-14 print:hidden">
      <CommentSection client:idle base={site.base} postId={entry.id} t={t} />
    </section>
  );
}
