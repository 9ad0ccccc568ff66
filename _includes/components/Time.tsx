import type { JSX } from "preact";
import { calendarDay, formatDate } from "../dates.ts";
import type { Site } from "../../common/site.ts";

/** A date as it was in the site's time zone. */
export function Time(
  { site, date, format = "full" }: { site: Site; date: Date; format?: "full" | "monthDay" },
): JSX.Element {
  return <time datetime={calendarDay(date, site)}>{formatDate(date, site, format)}</time>;
}
