import assert from "node:assert/strict";
import { Fragment, h } from "preact";
import { packProps } from "./props.ts";

Deno.test("JSX anywhere in props becomes a slot, and a date stays a date", () => {
  const Bold = () => h("b", null, "B");
  const { json, slots } = packProps("Demo", {
    when: new Date(5),
    rows: [[{ content: h("i", { class: "x" }, "A") }]],
    children: h(Fragment, null, "text", h(Bold, null)),
  });
  assert.deepEqual(JSON.parse(json), {
    when: { $date: 5 },
    rows: [[{ content: { $slot: 0 } }]],
    children: ["text", { $slot: 1 }],
  });
  assert.deepEqual(slots, [
    '<i class="x">A</i>',
    '<nova-slot style="display:contents"><b>B</b></nova-slot>',
  ]);
});

Deno.test("a prop that cannot reach the browser is refused by its path", () => {
  const circular: unknown[] = [];
  circular.push(circular);
  for (const value of [() => {}, new Map(), 1n, NaN, Symbol(), circular]) {
    assert.throws(() => packProps("Demo", { a: [{ b: value }] }), /<Demo> .* prop a\.0\.b/);
  }
});
