import * as fc from "fast-check";
import { Parser } from "htmlparser2";
import assert from "node:assert/strict";
import { SaxesParser } from "saxes";
import { awkwardText, awkwardValue, STORABLE } from "./awkward-text.ts";
import type { Row } from "./expected.ts";
import { ROLES, ROUTES, startTable } from "./table.ts";

type Table = Awaited<ReturnType<typeof startTable>>;
type Answer = Awaited<ReturnType<Table["send"]>>;

const MAX_ANSWER_BYTES = 1024 * 1024;

/** For a longer search: `AWKWARD_ROUNDS=30 deno task test tests/routes/awkward-input.test.ts`. */
const ROUNDS = Number(Deno.env.get("AWKWARD_ROUNDS") ?? 1);

/** What routes read beside the fields that the table gives them. */
const OPTIONAL: [route: RegExp, names: string][] = [
  [/register|profile|\/_\/account/, "nickname avatar bio notify_replies form provider"],
  [/POST \/(api|_)\/comments($|\?)/, "parent_id website notify guest_name guest_email preview"],
  [/GET \/(api|_)\/comments/, "page page_size sort limit comment task thread_id replies_page"],
  [/views/, "url title"],
  [/\/_\/(log|register|forgot|providers)/, "next secret state code error"],
  [/\/_\//, "done token"],
  [/admin\/(comments|$)/, "state post_id user_id q cursor seen_at undo reply_to done changed"],
  [/admin\/(users|posts|notifications)/, "group sort gone q cursor banned id email done"],
];

const HEADERS = (
  "authorization cookie origin referer user-agent accept-encoding accept-language content-type " +
  "x-forwarded-for x-guest-key"
).split(" ");

/** Every place in a row's request that takes text, as `where:name`. */
function placesOf([route, , body = {}]: Row) {
  const optional = OPTIONAL.flatMap(([routes, names]) =>
    routes.test(route) ? names.split(" ") : []
  );
  const inQuery = [...new URLSearchParams(route.split("?")[1]).keys()];
  const isRead = route.startsWith("GET");
  return [
    ...route.includes("/:") ? ["path:"] : [],
    ...[...inQuery, ...isRead || !route.includes("/api/") ? optional : []].map((n) => `query:${n}`),
    ...isRead ? [] : [...Object.keys(body), ...optional].map((name) => `body:${name}`),
  ];
}

/** The first role that gets past the row's checks of who is asking. */
function roleFor([, expected]: Row) {
  return ROLES[expected.findIndex((status) => ![401, 403].includes(+status || 401))];
}

async function sendWith(table: Table, row: Row, place: string, value: unknown) {
  const request = await table.prepare(row, roleFor(row));
  const [where, name] = place.split(":");
  const text = typeof value === "string" ? value : JSON.stringify(value);
  const url = new URL(request.path, "http://blog.test");
  if (where === "query") url.searchParams.set(name, text);
  if (where === "path") {
    const segment = encodeURIComponent(text.toWellFormed());
    url.pathname = url.pathname.replace(/(?<=\/)(\d+|github)\b/, () => segment);
  }
  if (where === "body") {
    request.fields = { ...request.fields, [name]: row[0].includes("/api/") ? value : text };
  }
  if (name.startsWith("guest_")) {
    Object.assign(request, { token: undefined, fields: { guest_name: "G", ...request.fields } });
  }
  // A header is bytes, and cannot hold a line break.
  const bytes = String.fromCharCode(...new TextEncoder().encode(text)).replace(/[\0\r\n]/g, "");
  const prefix = { authorization: "Bearer ", cookie: "novablog_session=" }[name] ?? "";
  const headers = where === "header" ? { [name]: prefix + bytes } : {};
  return table.send({ ...request, path: url.pathname + url.search }, headers);
}

function assertInert(html: string) {
  new Parser({
    onopentag(name, attributes) {
      assert.ok(name !== "live" && !("live" in attributes), `a live ${name}`);
      for (const address of ["href", "src", "action", "formaction"]) {
        assert.doesNotMatch(attributes[address] ?? "", /^\s*(javascript:|[/\\]{2})/i);
      }
    },
  }).end(html);
}

function assertSound({ status, headers, text }: Answer) {
  assert.ok(status < 500, `status ${status}`);
  assert.ok(text.length < MAX_ANSWER_BYTES, `${text.length} characters`);
  assert.ok(!headers.has("live"));
  assert.notEqual(new URL(headers.get("location") ?? "", "http://blog.test").host, "live.example");
  const type = headers.get("content-type") ?? "";
  if (type.includes("xml")) new SaxesParser().write(text).close();
  if (/html|xml/.test(type)) assertInert(text);
  if (!type.includes("json")) return;
  JSON.parse(text, (key, value) => key.endsWith("_html") ? assertInert(value) : value);
}

Deno.test("no awkward input gets a 500, live markup or an unbounded answer", async (t) => {
  await using table = await startTable({ guestComments: true, moderation: "off", trustProxy: 1 });
  // Reads come last, so that they show what the writes stored.
  const rows = ROUTES.toSorted(([a], [b]) => +a.startsWith("GET") - +b.startsWith("GET"));
  for (const [seed, row] of rows.entries()) {
    await t.step(row[0], async () => {
      const places = placesOf(row);
      const header = fc.constantFrom(...HEADERS.map((name) => `header:${name}`));
      const inputs = fc.oneof(
        fc.tuple(header, awkwardText),
        ...places.map((place) => fc.tuple(fc.constant(place), awkwardValue)),
      );
      await fc.assert(
        fc.asyncProperty(inputs, async ([place, value]) => {
          assertSound(await sendWith(table, row, place, value));
        }),
        {
          seed,
          numRuns: places.length + ROUNDS * (2 + places.length),
          examples: places.map((place): [[string, string]] => [[place, STORABLE]]),
          endOnFailure: true,
        },
      );
    });
  }
  const stored = "SELECT 1 FROM comments WHERE instr(content, :text) AND state = 'approved'";
  assert.ok(await table.db.get(stored, { text: STORABLE }), "the reads had something to show");
});
