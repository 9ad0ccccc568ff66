import { cpSync, realpathSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { PACKAGE_ROOT } from "../../builder/files.ts";
import { MANIFEST_PATH } from "../../common/manifest.ts";
import { isHidden } from "../../server/static/folder.ts";

/**
 * Holds the site and the server's assets. `deno compile` treats each script in an included folder as
 * part of the program, unless the folder's own name looks like a script's.
 */
export const PAYLOAD_FOLDER = "files.js";

/** Copies what the server would read: no other dotfiles, and no link that leads out. */
function copyServed(source: string, target: string): void {
  const root = realpathSync(source);
  function isServed(path: string): boolean {
    const name = relative(root, realpathSync(path)).replaceAll(sep, "/");
    return !isHidden(`/${name}`) || `${MANIFEST_PATH}/`.startsWith(`${name}/`);
  }
  cpSync(root, target, { recursive: true, dereference: true, filter: isServed });
}

/** Puts the site and the server's own assets in `folder`, where the server looks for them. */
export function copyPayload(site: string, folder: string): void {
  copyServed(site, join(folder, PAYLOAD_FOLDER, "_site"));
  copyServed(join(PACKAGE_ROOT, "_embed"), join(folder, PAYLOAD_FOLDER, "_embed"));
}
