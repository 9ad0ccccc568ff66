import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { ROOT } from "./support/server.ts";

const CHAINS = [
  ["cli", "main.ts", "server", "transfer", "api", "db", "common"],
  ["cli", "mod.ts", "lume", "builder", "_includes", "islands", "common"],
];
const PARTS = [...new Set(CHAINS.flat())];

/** Every import of a source file under `part`, type-only and dynamic ones too. */
function importsOf(part: string) {
  const files = part.endsWith(".ts")
    ? [part]
    : readdirSync(join(ROOT, part), { recursive: true }).map((name) => join(part, String(name)));
  return files.filter((file) => /(?<!\.test)\.(tsx?|js)$/.test(file)).flatMap((file) =>
    [...Deno.readTextFileSync(join(ROOT, file)).matchAll(/\b(?:from|import)\s*\(?\s*"([^"]+)"/g)]
      .map(([, specifier]) => ({ file, specifier }))
  );
}

/** The same, of the project's own files alone. */
function ownImportsOf(part: string) {
  return importsOf(part).filter(({ specifier }) => specifier.startsWith("."))
    .map(({ file, specifier }) => ({ file, target: join(dirname(file), specifier) }));
}

Deno.test("imports run one way, so the server and the builder meet only at the built site", () => {
  for (const part of PARTS) {
    const below = CHAINS.filter((chain) => chain.includes(part)).flatMap((chain) =>
      chain.slice(chain.indexOf(part))
    );
    const imports = ownImportsOf(part);
    assert.ok(imports.length > 0, `${part} has imports to check`);
    for (const { file, target } of imports) {
      assert.ok(
        [...below, "deno.json", "package.json"].includes(target.split(sep)[0]),
        `${file} imports ${target}`,
      );
    }
  }
});

Deno.test("no files import one another in a circle, not even for a type", () => {
  const graph = Map.groupBy(PARTS.flatMap(ownImportsOf), ({ file }) => file);
  const cleared = new Set<string>();
  function visit(file: string, way: string[]) {
    assert.ok(!way.includes(file), [...way.slice(way.indexOf(file)), file].join(" -> "));
    if (cleared.has(file)) return;
    for (const { target } of graph.get(file) ?? []) visit(target, [...way, file]);
    cleared.add(file);
  }
  for (const file of graph.keys()) visit(file, []);
});

Deno.test("code that reaches browsers imports neither zod nor Node", () => {
  for (const { file, specifier } of ["islands", "common"].flatMap(importsOf)) {
    assert.doesNotMatch(specifier, /^(zod|node:)/, file);
  }
});
