import { lineAt, type Problem } from "../report.ts";

/** Hugo's `{{< name >}}` and `{{% name %}}`, and the `{% tag %}` and `{{ value }}` of the others. */
export const FOREIGN_TAG = /\{\{[^{}]{1,500}\}\}|\{%[^{}]{1,500}%\}/g;

/** What to tell the author of a match of `FOREIGN_TAG`. */
export function foreignTagWarning({ 0: tag, input, index }: RegExpExecArray): Problem {
  const detail = tag.replace(/\s+/g, " ").slice(0, 80);
  return { message: "A shortcode or Liquid tag stays as text", detail, line: lineAt(input, index) };
}
