import { Buffer } from "node:buffer";
import { join } from "node:path";
import sharp from "sharp";
import { ROOT } from "../tests/support/server.ts";
import { writePosts } from "./posts.ts";

const SIZE = { width: 4000, height: 3000 };

/** Writes the benchmark's posts, each with a 12-megapixel JPEG of its own, grainy as a camera's. */
export async function writePhotoPosts(folder: string, count: number): Promise<void> {
  writePosts(folder, count);
  const noise = { type: "gaussian", mean: 128, sigma: 12 } as const;
  const grain = await sharp({ create: { ...SIZE, channels: 3, background: "gray", noise } }).jpeg()
    .toBuffer();
  const photo = await sharp(join(ROOT, "content/blog/writing-in-markdown/star-trails.jpg"))
    .resize(SIZE).composite([{ input: grain, blend: "hard-light" }]).jpeg({ quality: 90 })
    .toBuffer();
  for (let n = 0; n < count; n++) {
    // A comment segment makes each file distinct, so that no cache can take one for another.
    const label = Buffer.from([0xff, 0xfe, 0, 4, n >> 8, n & 255]);
    Deno.writeFileSync(
      join(folder, `photo-${n}.jpg`),
      Buffer.concat([photo.subarray(0, 2), label, photo.subarray(2)]),
    );
    Deno.writeTextFileSync(join(folder, `post-${n}.md`), `\n![Photo](photo-${n}.jpg)\n`, {
      append: true,
    });
  }
}
