import { z } from "zod";

/** A BCP 47 tag. `zh_CN` is read as `zh-CN`. */
export const languageTag = z.string().transform((tag) => tag.replaceAll("_", "-"))
  .refine(isLanguage, "must be a language such as en or zh-CN");

function isLanguage(tag: string): boolean {
  try {
    return Intl.getCanonicalLocales(tag).length > 0;
  } catch {
    return false;
  }
}
