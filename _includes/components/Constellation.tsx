import type { JSX } from "preact";
import { STAR } from "./Icon.tsx";

type Point = [x: number, y: number];

const WIDTH = 320;
const HEIGHT = 200;

/** Numbers between 0 and 1 that depend only on `seed`. */
function seededRandom(seed: string): () => number {
  let state = 1;
  for (const character of seed) state = (state * 31 + character.codePointAt(0)!) % 2147483647;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/** A path of zero-length strokes, which round caps turn into dots. */
function dots(points: Point[]): string {
  return points.map((point) => `M${point}h0`).join("");
}

/** A star chart drawn from `seed`, so that every post and every site has a figure of its own. */
export function Constellation({ seed }: { seed: string }): JSX.Element {
  const random = seededRandom(seed);
  const between = (low: number, high: number): number => Math.round(low + random() * (high - low));
  const dust = Array.from({ length: 48 }, (): Point => [between(0, WIDTH), between(0, HEIGHT)]);
  // One star in each column keeps the chain from tangling. Two more close a loop on one of its links.
  const chain = [52, 102, 152, 202, 252].map((x): Point => [between(x, x + 18), between(60, 140)]);
  const link = between(0, 3);
  const ends = chain.slice(link, link + 2);
  const away = ends[0][1] + ends[1][1] > HEIGHT ? -1 : 1;
  const loop = ends.map(([x, y]): Point => [between(x - 14, x + 14), y + away * between(28, 44)]);
  const [novaX, novaY] = chain[between(1, 3)];
  const lines = `M${chain.join(" ")}M${[ends[0], ...loop, ends[1]].join(" ")}`;
  return (
    <svg
      class="constellation"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      preserveAspectRatio="xMidYMid slice"
      aria-hidden="true"
    >
      {[26, 62, 98, 134].map((r) => <circle key={r} cx={novaX} cy={novaY} r={r} />)}
      <path d={dots(dust)} stroke-width="1.2" opacity=".5" />
      <path d={lines} stroke-width=".7" opacity=".6" />
      <path d={dots([...chain, ...loop])} stroke-width="4.5" />
      <path class="nova" d={STAR} transform={`translate(${novaX - 12} ${novaY - 12})`} />
    </svg>
  );
}
