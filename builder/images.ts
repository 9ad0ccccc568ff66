import { basename, extname, join } from "node:path";
import type { Sharp, SharpOptions } from "sharp";
import type { Image } from "../common/site.ts";
import { digest, signature } from "./files.ts";
import { assetUrl } from "./output.ts";
import type { Build } from "./plugin.ts";

/** What is known of a picture without decoding it. Its size is the one after rotation. */
interface Facts {
  /** Of its bytes and of the encoder's version. */
  hash: string;
  width: number;
  height: number;
  hasLocation: boolean;
}

/** Formats in which cameras and phones record a place. */
const PHOTO = /\.(jpe?g|png|webp|avif|tiff?|hei[cf])$/i;
/** The number of the Exif tag that points to GPS data, in both byte orders. */
const GPS_TAGS = ["8825", "2588"];
const MAX_WEBP_SIDE = 16383;

let encoderVersion: string | undefined;

async function open(file: string, options?: SharpOptions): Promise<Sharp> {
  const { default: sharp } = await import("sharp");
  // Its cache knows files by name, and would go on showing one that has been replaced.
  sharp.cache(false);
  return sharp(file, { autoOrient: true, failOn: "error", ...options });
}

function inspect(file: string, { cache }: Build): Promise<Facts> {
  // Encoding is slow, so its results outlive changes to everything but sharp and this file.
  encoderVersion ??= digest(
    import.meta.resolve("sharp").replace(/.*node_modules\/\.deno/, "") +
      Deno.readTextFileSync(import.meta.filename!),
  );
  return cache.memo(`image ${encoderVersion} ${signature(file)}`, async () => {
    const { autoOrient, exif, xmp, format } = await (await open(file)).metadata();
    // A TIFF's tags are its own structure, where sharp does not report them.
    const hasLocation = format === "tiff" || Boolean(xmp?.includes("GPS")) ||
      GPS_TAGS.some((tag) => exif?.includes(tag, 0, "hex"));
    return {
      hash: digest(encoderVersion + digest(Deno.readFileSync(file))),
      ...autoOrient,
      hasLocation,
    };
  });
}

/** Adds a picture to `_assets/`: an SVG as it is, and any other as WebP in several widths. */
export async function publishImage(
  file: string,
  { widths, quality }: { widths: number[]; quality: number },
  build: Build,
): Promise<Omit<Image, "alt">> {
  const { site, cache, output } = build;
  const { hash, width, height } = await inspect(file, build);
  const name = basename(file, extname(file)).replace(/[^\w-]+/g, "").slice(0, 40) || "image";
  if (/\.svg$/i.test(file)) {
    return { src: site.href(output.asset(`${name}.svg`, Deno.readFileSync(file))), width, height };
  }
  const widest = Math.min(width, Math.floor(MAX_WEBP_SIDE * width / height));
  const made = [...new Set(widths.map((wanted) => Math.min(wanted, widest)))];
  const links = await Promise.all(made.map(async (size) => {
    const key = `webp ${hash} ${size} ${quality}`;
    const encoded = await cache.file(
      key,
      async () =>
        await (await open(file, { animated: /\.(gif|webp)$/i.test(file) })).resize(size).webp({
          quality,
        }).toBuffer(),
    );
    const url = assetUrl(`${name}-${size}.webp`, digest(key));
    output.copy(url, encoded);
    return site.href(url);
  }));
  return {
    src: links.at(-1)!,
    srcset: links.map((link, index) => `${link} ${made[index]}w`).join(", "),
    width: made.at(-1),
    height: Math.max(1, Math.round(height * made.at(-1)! / width)),
  };
}

/** Replaces the copy of a photo that says where it was taken with one that does not. */
export async function removeLocation(path: string, build: Build): Promise<void> {
  if (!PHOTO.test(path)) return;
  const file = join(build.contentDir, path);
  try {
    const { hash, hasLocation } = await inspect(file, build);
    if (!hasLocation) return;
    const clean = await build.cache.file(
      `clean ${hash}`,
      async () =>
        await (await open(file, { failOn: "none" })).keepIccProfile().jpeg({
          quality: 92,
          force: false,
        }).toBuffer(),
    );
    build.output.copy(`/${path}`, clean);
  } catch {
    build.report.warn({
      file,
      message: "An image cannot be read, and is copied with any GPS data it has",
    });
  }
}
