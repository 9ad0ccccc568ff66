// Type-checks the source. Tests need no annotations, and `deno check` has no way to leave them out.
import { globSync } from "node:fs";

const files = globSync("**/*.{ts,tsx}", {
  exclude: [
    "node_modules",
    "tests",
    "examples",
    "**/*.test.{ts,tsx}",
    "_site",
    "_cache",
    "_embed",
    "dist",
  ],
});
const { code } = await new Deno.Command(Deno.execPath(), { args: ["check", "-q", ...files] })
  .spawn().status;
console.log(`Checked the types of ${files.length} files`);
Deno.exit(code);
