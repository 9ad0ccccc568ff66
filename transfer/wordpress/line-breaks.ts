/** A tag, or an element or comment whose new lines are its own. */
const MARKUP =
  /(<pre\b.*?<\/pre>|<script\b.*?<\/script>|<style\b.*?<\/style>|<!--.*?-->|<\/?[a-z][^<>]*>)/is;

/** A `<pre>`, to be passed over, or a `<code>`, which the editor's button also puts around blocks. */
const CODE = /<pre\b.*?<\/pre>|<code\b[^<>]*>(.*?)<\/code>/gis;

const BLOCK_NAMES = "address article aside blockquote caption col colgroup dd details div dl dt " +
  "figcaption figure footer form h\\d header hr li ol p pre section summary table tbody td tfoot " +
  "th thead tr ul";
const BLOCK_TAG = new RegExp(`^</?(${BLOCK_NAMES.replaceAll(" ", "|")})[\\s/>]`, "i");

/** The classic editor and the comment form store bare new lines, which WordPress shows as breaks. */
export function withLineBreaks(html: string): string {
  const parts = html
    .replace(CODE, (match, code = "") => code.trim().includes("\n") ? `<pre>${match}</pre>` : match)
    .split(MARKUP);
  return parts.map((part, index) => {
    if (index % 2 === 1) return part;
    const [before = "", after = ""] = [parts[index - 1], parts[index + 1]];
    if (BLOCK_TAG.test(before)) part = part.trimStart();
    if (BLOCK_TAG.test(after)) part = part.trimEnd();
    if (/^<br\b/i.test(before)) part = part.replace(/^ *\n/, "");
    return part.replace(/\n\s*\n/g, "<br><br>").replaceAll("\n", "<br>");
  }).join("");
}
