// `novablog eject`: copies a file of the theme into the site, where it replaces the package's.
import { basename, dirname, join, posix } from "node:path";
import { listFiles, PACKAGE_ROOT, SITE_ROOT } from "../builder/files.ts";
import { THEME_FOLDERS } from "../builder/overrides.ts";
import { displayPath } from "../builder/report.ts";
import { OperatorError } from "../common/errors.ts";
import { stat } from "../common/stat.ts";
import { readArguments, runCommand } from "./command.ts";

/** `embed.js` is the server's, and is not built with the site. */
const FILES = THEME_FOLDERS
  .flatMap((folder) => listFiles(join(PACKAGE_ROOT, folder)).map((path) => `${folder}/${path}`))
  .filter((path) => !/\.test\.|^islands\/embed\/|^_includes\/mod\.ts$/.test(path));

const USAGE = `Usage: novablog eject PATH

Copies a file of the theme into the site, to be changed there. The end of its path is enough, as in
Footer.tsx. With no PATH, lists the files.`;

const RELATIVE_IMPORT = /(?<=\b(?:from|import)\s*\(?")\.\.?\/[^"]+(?=")/g;

function findFile(typed: string): string {
  const end = `/${posix.normalize(typed.replaceAll("\\", "/"))}`;
  const found = FILES.filter((path) =>
    [`/${path}`, `/${path.replace(/\.\w+$/, "")}`].some((one) => one.endsWith(end))
  );
  if (found.length === 1) return found[0];
  if (found.length) throw new OperatorError(`${typed} could be ${found.join(" or ")}.`);
  throw new OperatorError(`The theme has no file ${typed}. \`novablog eject\` lists them.`);
}

/** The file, importing by the package's name what is no longer beside it, so that editors find it. */
function standalone(path: string): string {
  const text = Deno.readTextFileSync(join(PACKAGE_ROOT, path));
  if (path.endsWith(".css")) return text;
  return text.replace(RELATIVE_IMPORT, (specifier) => {
    const target = posix.join(posix.dirname(path), specifier);
    return target === "common/site.ts" ? "novablog" : `novablog/${target}`;
  });
}

await runCommand(() => {
  const [typed] = readArguments(USAGE, {}, { maxOperands: 1 }).positionals;
  if (!typed) return console.log(FILES.join("\n"));
  const path = findFile(typed);
  const file = join(SITE_ROOT, path);
  if (stat(file)) throw new OperatorError(`${displayPath(file)} is the site's own already.`);
  Deno.mkdirSync(dirname(file), { recursive: true });
  Deno.writeTextFileSync(file, standalone(path), { createNew: true });
  console.log(
    `Created ${displayPath(file)}. Delete it to go back to NovaBlog's ${basename(path)}.`,
  );
});
