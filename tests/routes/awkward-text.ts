import * as fc from "fast-check";

/** Whatever of this came alive would be an element or an attribute called `live`, or run `live`. */
const MARKUP = [
  "<live>",
  `"><live>`,
  `" live="`,
  `' live='`,
  "</textarea></title><live>",
  "]]><live>",
  "&lt;live&gt;",
  "javascript:live",
  "[a](java&#115;cript:live)",
  '[a](https://a.example/ "\\" live=\\"")',
  "\r\nLive: 1",
  "//live.example/",
  "/\\live.example/",
];

const UNICODE = [
  ..."\0\x01\x1B\x7F\x85\t\n\r\u2028\u202E\u200B\u200D\uFEFF\uFFFF\u3164\uFDFA\u0344ßİ\u212Aｖ字😀",
  "\uD800",
  "\uDC00",
  "\u0301\u0316",
  "\u{E0041}",
];

const SYNTAX = [
  ...`> - * ** _ ~~ \` [ ] ![ ]( [a]( & &#0; % %00 %ED%A0%80 \\ ' " ; -- @ . .. / # ? {name} $&`
    .split(" "),
  ...["> ", "- ", "1. ", "a", "0", "-1", "1e999", "9007199254740993", "__proto__", "constructor"],
  ...["https://a.example/", "a@a.example", ".md", ".html", "2020-13-45T00:00:00Z", "~_0"],
];

const piece = fc.oneof(...[MARKUP, UNICODE, SYNTAX].map((pieces) => fc.constantFrom(...pieces)));

/** A few pieces, or one of them repeated to a length about some limit. */
export const awkwardText = fc.oneof(
  { weight: 3, arbitrary: fc.array(piece, { minLength: 1, maxLength: 3 }).map((p) => p.join("")) },
  fc.tuple(piece, fc.constantFrom(50, 100, 500, 2000, 7000)).map(([text, length]) =>
    text.repeat(length / text.length)
  ),
);

/** The same, or JSON of a kind that no field expects. */
export const awkwardValue = fc.oneof(
  { weight: 5, arbitrary: awkwardText },
  fc.array(awkwardText, { maxLength: 2 }),
  fc.constantFrom<unknown>(null, true, -1, 0.5, 1e300, 2 ** 53, { toString: 1 }, [[{}]]),
);

/** Text that most fields take, so that it is stored and then shown. */
export const STORABLE = `字<live>" live="' live='`;
