import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Heading, IslandTools } from "../common/site.ts";
import { themeStrings } from "../common/strings/theme.ts";

interface Props {
  /** By default, the post's own. */
  headings?: Heading[];
  label?: string;
}

/** Sections at depth 2 and their parts at 3. Many authors write their sections with one `#`. */
export function sectionsOf(headings: Heading[]): Heading[] {
  const shift = Number(headings.filter(({ depth }) => depth === 1).length > 1);
  return headings.map((heading) => ({ ...heading, depth: heading.depth + shift }))
    .filter(({ depth }) => depth === 2 || depth === 3);
}

/** Keeps two levels of headings, and labels the list in the site's language. */
export function serverProps(props: Props, tools: IslandTools): Props {
  return {
    headings: sectionsOf(props.headings ?? tools.headings),
    label: props.label ?? themeStrings(tools.lang).contents,
  };
}

/** Links to a post's sections, with the one being read marked. The stylesheet places it. */
export default function TableOfContents({ headings = [], label }: Props): JSX.Element | null {
  const [current, setCurrent] = useState<Heading>();
  useEffect(() => {
    function mark(): void {
      // The last sections may never reach the top, so at the end any heading in view counts.
      const atEnd = scrollY > 0 && scrollY + innerHeight + 2 > document.body.scrollHeight;
      const line = atEnd ? innerHeight : 100;
      setCurrent(
        headings.findLast(({ slug }) =>
          (document.getElementById(slug)?.getBoundingClientRect().top ?? line) < line
        ),
      );
    }
    mark();
    addEventListener("scroll", mark);
    return () => removeEventListener("scroll", mark);
  }, []);
  if (!headings.length) return null;
  return (
    <nav class="toc" aria-label={label}>
      <details>
        <summary>{label}</summary>
        <ol>
          {headings.map((heading) => (
            <li key={heading.slug} data-depth={heading.depth}>
              <a href={`#${heading.slug}`} aria-current={heading === current || undefined}>
                {heading.text}
              </a>
            </li>
          ))}
        </ol>
      </details>
    </nav>
  );
}
