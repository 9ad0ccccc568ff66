const RGB = /rgba?\(([^)]+)\)/;

/**
 * Black or white, for an element that has the theme's text colour on a background of the author's,
 * which stays the same in light and dark. Nothing where the author chose the colour too.
 */
export function legibleColour(element: Element): string | undefined {
  const page = element.closest(".prose") ?? document.body;
  if (getComputedStyle(element).color !== getComputedStyle(page).color) return undefined;
  const paint = document.createElement("canvas").getContext("2d")!;
  for (let box: Element | null = element; box && box !== page; box = box.parentElement) {
    const { backgroundColor, backgroundImage } = getComputedStyle(box);
    // A canvas reads every way of writing a colour.
    paint.fillStyle = RGB.exec(backgroundImage)?.[0] ?? backgroundColor;
    paint.fillRect(0, 0, 1, 1);
    const [red, green, blue, alpha] = paint.getImageData(0, 0, 1, 1).data;
    if (alpha < 128) continue;
    // The theme's own backgrounds change with its text.
    if (!box.matches('[style*="background"], [class*="bg-"], [class*="from-"]')) return undefined;
    if (
      /var\(|\bdark:|\bbg-(bg|surface|raised)\b/.test(box.getAttribute("style") + box.className)
    ) return undefined;
    return red * .3 + green * .59 + blue * .11 < 128 ? "#fff" : "#111";
  }
}
