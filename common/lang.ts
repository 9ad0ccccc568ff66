/** The languages that the interface is written in. */
export type UiLang = "en" | "zh";

/** One table of interface strings in every language. */
export type Translations<Table> = Record<UiLang, Table>;

/** Picks the interface language for a BCP 47 tag such as `zh-CN`. */
export function uiLang(tag: string): UiLang {
  return /^zh\b/i.test(tag.replace("_", "-")) ? "zh" : "en";
}

/** Fills the `{name}` slots of an interface string. */
export function fill(template: string, values: Record<string, string | number>): string {
  return template.replace(/\{(\w+)\}/g, (slot, name: string) => String(values[name] ?? slot));
}
