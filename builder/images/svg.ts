import { parseAttributes } from "../html.ts";

const ROOT_TAG = /<!--[^]*?-->|<svg\b((?:[^>"']|"[^"]*"|'[^']*')*)>/g;
const PIXELS_PER_UNIT: Record<string, number> = {
  "": 1,
  px: 1,
  pt: 96 / 72,
  pc: 16,
  in: 96,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
};

/** The size that an SVG states. One that states none fills the room it has, and must be left to. */
export function svgSize(svg: string): { width: number; height: number } | undefined {
  const root = svg.matchAll(ROOT_TAG).find(([, attributes]) => attributes !== undefined);
  const attributes = parseAttributes(root?.[1] ?? "");
  const [, , across, down] = (attributes.viewbox ?? "").trim().split(/[\s,]+/).map(Number);
  const [stated, statedHeight] = [pixels(attributes.width), pixels(attributes.height)];
  const width = Math.round(stated || statedHeight * across / down);
  const height = Math.round(statedHeight || stated * down / across);
  return width > 0 && height > 0 ? { width, height } : undefined;
}

function pixels(length = ""): number {
  const [, number, unit] = /^\s*([\d.]+)([a-z]*)\s*$/.exec(length) ?? [];
  return Number(number) * PIXELS_PER_UNIT[unit];
}
