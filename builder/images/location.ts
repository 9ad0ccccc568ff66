import { Buffer } from "node:buffer";
import { digest, signature } from "../files.ts";
import type { Build } from "../plugin.ts";
import { blankLocation, hidesLocation } from "./embedded.ts";
import { isPng, pngWithoutLocation } from "./png.ts";
import { borrowBytes, encoderVersion, openImage } from "./read.ts";

/** Formats in which cameras, phones and editors record a place. */
const PHOTO = /\.(jpe?g|jpe|jfif|a?png|gif|webp|avif|tiff?|hei[cf]|hif|jxl|dng|cr2|nef|arw)$/i;
const FILM = /\.(mp4|m4[av]|mov|3gp)$/i;
const FILM_PLACE = /\xa9xyz|location\.ISO6709|\0\0\0[^]loci|:GPSLatitude/;
const MAX_BOX_BYTES = 32 * 1024 * 1024;

interface Finding {
  /** Of the file's bytes, when they tell a place that can be removed. */
  hash?: string;
  /** Whether a place may be left afterwards. */
  remains: boolean;
}

/** The file to publish for `file`: itself, or a copy that does not say where it was taken. */
export async function withoutLocation(file: string, { cache, report }: Build): Promise<string> {
  if (!PHOTO.test(file) && !FILM.test(file)) return file;
  const { hash, remains } = await cache.memo(
    `location ${encoderVersion()} ${signature(file)}`,
    () => examine(file),
  );
  if (remains) {
    const message =
      "Published with any place that it records, which cannot be removed from it here";
    report.warn({ file, message });
  }
  return hash ? await cache.file(`clean ${encoderVersion()} ${hash}`, () => clean(file)) : file;
}

function examine(file: string): Finding {
  if (FILM.test(file)) return { remains: filmTellsPlace(file) };
  const bytes = borrowBytes(file);
  const hash = digest(bytes);
  const blanked = blank(bytes);
  return { hash: blanked && hash, remains: !isJpeg(bytes) && hidesLocation(blanked ?? bytes) };
}

function isJpeg(bytes: Buffer): boolean {
  return bytes[0] === 0xff && bytes[1] === 0xd8;
}

function blank(bytes: Buffer): Buffer | undefined {
  if (isPng(bytes)) return pngWithoutLocation(bytes);
  return blankLocation(bytes) || (isJpeg(bytes) && hidesLocation(bytes)) ? bytes : undefined;
}

async function clean(file: string): Promise<Uint8Array> {
  if (isJpeg(borrowBytes(file))) {
    // A camera's JPEG has more that can tell a place: maker notes, and other pictures after its end.
    const image = await openImage(file, { failOn: "none" });
    const encoded = await image.keepIccProfile().jpeg({ quality: 92 }).toBuffer().catch(() =>
      undefined
    );
    if (encoded) return encoded;
  }
  return blank(Buffer.from(Deno.readFileSync(file).buffer))!;
}

/** Reads the boxes of an MP4 or QuickTime file, but not the film itself. */
function filmTellsPlace(path: string): boolean {
  using file = Deno.openSync(path);
  function readAt(position: number, length: number): Buffer {
    const bytes = Buffer.alloc(length);
    file.seekSync(position, Deno.SeekMode.Start);
    return bytes.subarray(0, file.readSync(bytes) ?? 0);
  }
  for (let at = 0, head; (head = readAt(at, 16)).length === 16;) {
    const size = head.readUInt32BE() === 1 ? Number(head.readBigUInt64BE(8)) : head.readUInt32BE();
    if (size < 8 || at + size > file.statSync().size) break;
    const isMetadata = /moov|meta|uuid/.test(head.toString("latin1", 4, 8));
    // The place follows the tables of frames, which may be long.
    const length = Math.min(size, MAX_BOX_BYTES);
    if (isMetadata && FILM_PLACE.test(readAt(at + size - length, length).toString("latin1"))) {
      return true;
    }
    at += size;
  }
  return false;
}
