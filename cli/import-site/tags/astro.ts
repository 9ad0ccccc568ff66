import { lineAt } from "../../../builder/report.ts";
import type { Conversion, OldPage } from "../old-site.ts";
import { matchInProse, replaceInProse } from "../prose.ts";
import { link } from "./markup.ts";

const COMPONENT =
  /^import\b[^;"']*["']([^"'\n]*\.(astro|vue|svelte)|@?astro[^:"'\n][^"'\n]*)["']/gm;
const DIRECTIVE = /^::(?<name>[a-z][\w-]*)\{(?<text>[^{}\n]*)\}[ \t]*$/gm;

/** Whether a page loads modules as it renders, which would stop a build. */
export function needsAstro({ source, body }: OldPage): boolean {
  return source.endsWith(".mdx") &&
    matchInProse(body, /\bimport(\(["'`]|\.meta\.glob)/g).length > 0;
}

/** Converts the directives of Fuwari and its kin, and reports what only Astro can render. */
export function convertAstro({ page: { body, source }, folder }: Conversion): string {
  const report = ({ 0: written, index }: RegExpExecArray): undefined =>
    void folder.report(source, "Not converted", written.replace(/\s+/g, " "), lineAt(body, index));
  if (source.endsWith(".mdx")) matchInProse(body, COMPONENT).forEach(report);
  return replaceInProse(body, DIRECTIVE, (match) => {
    const repository = /\brepo="([^"]+)"/.exec(match.groups!.text)?.[1];
    return match.groups!.name === "github" && repository
      ? link(repository, `https://github.com/${repository}`)
      : report(match);
  });
}
