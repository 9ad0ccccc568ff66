import type { Translations } from "../lang.ts";

/** What the embed says beyond the islands that it is made of. */
export const embedStrings: Translations<Record<"close", string>> = {
  en: { close: "Close" },
  zh: { close: "关闭" },
};
