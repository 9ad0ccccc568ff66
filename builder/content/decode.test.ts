import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { decodeText } from "./decode.ts";

const TEXT = "---\ntitle: 你好 café\n---\n";
const utf16 = (text: string) => Buffer.from(text, "utf16le");

Deno.test("marked encodings and all line ends are read without a guess", () => {
  const files = [
    Buffer.from(TEXT),
    Buffer.from(`\ufeff${TEXT}`),
    Buffer.from(TEXT.replaceAll("\n", "\r\n")),
    Buffer.from(TEXT.replaceAll("\n", "\r")),
    Buffer.from(`${TEXT}\x1a`),
    utf16(`\ufeff${TEXT}`),
    utf16(`\ufeff${TEXT}`).swap16(),
  ];
  for (const bytes of files) assert.deepEqual(decodeText(bytes), { text: TEXT, guess: undefined });
});

Deno.test("an encoding that nothing marks is guessed, and the guess is named", () => {
  const cases = [
    [utf16(TEXT), TEXT, "UTF-16LE"],
    [utf16(TEXT).swap16(), TEXT, "UTF-16BE"],
    [Buffer.from("c4e3bac3", "hex"), "你好", "GBK"],
    [
      Buffer.from("\x93Caf\xe9\x94 \x96 it\x92s \x805", "latin1"),
      "“Café” – it’s €5",
      "Windows-1252",
    ],
    [Buffer.from("Gr\xfc\xdfe aus K\xf6ln", "latin1"), "Grüße aus Köln", "Windows-1252"],
    [Buffer.concat([Buffer.from("一二三四五六"), Buffer.of(0xff)]), "一二三四五六\ufffd", "UTF-8"],
  ] as const;
  for (const [bytes, text, guess] of cases) assert.deepEqual(decodeText(bytes), { text, guess });
});

Deno.test("a file that is not text is refused", () => {
  assert.throws(
    () => decodeText(Buffer.from("504b03040000000008", "hex").fill(65, 8)),
    /Not a text/,
  );
});
