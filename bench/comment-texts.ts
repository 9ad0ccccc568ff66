const MEAN_LENGTH = 400;
const SYLLABLES =
  "th e a in er an re on at en nd ti es or te of ed is it al ar st to nt ng se ha as ou io le ve co me de hi ri ro ic ne ea ra ce"
    .split(" ");

/**
 * Repeatable comments in Markdown, 400 characters long on average and mostly shorter. Every fifth is
 * Chinese. Words come from thousands, the common ones more often, so they compress as prose does.
 */
export function commentTexts(count: number): string[] {
  let seed = 1;
  const random = (): number => (seed = seed * 48271 % 2147483647) / 2147483647;
  const rank = (among: number): number => Math.floor(among ** random());
  const syllables = (n: number): string =>
    n ? syllables(Math.floor(n / SYLLABLES.length)) + SYLLABLES[n % SYLLABLES.length] : "";
  const english = (): string => `${syllables(rank(20_000))}${random() < 0.08 ? "." : ""} `;
  const chinese = (): string =>
    random() < 0.08 ? "，" : String.fromCodePoint(0x4e00 + rank(3000) * 7 % 20_000);
  return Array.from({ length: count }, (_, n) => {
    // Evenly spaced quantiles of an exponential spread, shuffled by a prime stride.
    const length = Math.min(
      2000,
      20 - (MEAN_LENGTH - 17) * Math.log(1 - (n * 7919 % count + 0.5) / count),
    );
    let text = n % 7 === 0 ? `**Thanks**, [this](https://example.com/${n}) ` : "";
    while (text.length < length) text += random() < 0.005 ? "\n\n" : n % 5 ? english() : chinese();
    return text.slice(0, length).trim();
  });
}
