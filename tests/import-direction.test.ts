import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { ROOT } from "./support/server.ts";

const CHAINS = [
  ["main.ts", "server", "api", "common"],
  ["builder", "_includes", "islands", "common"],
];

/** Every import of a source file under `part`, type-only and dynamic ones too. */
function importsOf(part: string) {
  const files = part.endsWith(".ts")
    ? [part]
    : readdirSync(join(ROOT, part), { recursive: true }).map((name) => join(part, String(name)));
  return files.filter((file) => /(?<!\.test)\.tsx?$/.test(file)).flatMap((file) =>
    [...Deno.readTextFileSync(join(ROOT, file)).matchAll(/\b(?:from|import)\s*\(?\s*"([^"]+)"/g)]
      .map(([, specifier]) => ({ file, specifier }))
  );
}

Deno.test("imports run one way, so the server and the builder meet only at the built site", () => {
  for (const chain of CHAINS) {
    for (const [place, part] of chain.entries()) {
      const imports = importsOf(part).filter(({ specifier }) => specifier.startsWith("."));
      assert.ok(imports.length > 0, `${part} has imports to check`);
      for (const { file, specifier } of imports) {
        const [target] = relative(ROOT, join(ROOT, dirname(file), specifier)).split(sep);
        assert.ok(
          [...chain.slice(place), "deno.json"].includes(target),
          `${file} imports ${specifier}`,
        );
      }
    }
  }
});

Deno.test("code that reaches browsers imports neither zod nor Node", () => {
  for (const { file, specifier } of ["islands", "common"].flatMap(importsOf)) {
    assert.doesNotMatch(specifier, /^(zod|node:)/, file);
  }
});
