import assert from "node:assert/strict";
import { dateInPath, parseDate } from "./dates.ts";

const inShanghai = (text: string) => parseDate(text, "Asia/Shanghai").toISOString();

Deno.test("every common spelling of a day is midnight in the site's time zone", () => {
  const spellings = [
    "2024-03-05",
    "2024-3-5",
    "2024/3/5",
    "2024.03.05",
    "20240305",
    "2024年3月5日",
    "２０２４年３月５日 星期二",
    "March 5, 2024",
    "Mar 05 2024",
    "5 March 2024",
    "Tuesday, 5th of March 2024",
    "05-Mar-2024",
  ];
  for (const text of spellings) assert.equal(inShanghai(text), "2024-03-04T16:00:00.000Z", text);
});

Deno.test("a time keeps its own zone, and without one is in the site's", () => {
  const spellings = [
    "2024-03-05 14:30",
    "2024-03-05T14:30:00",
    "2024-03-05T06:30:00Z",
    "2024-03-05t06:30:00.000z",
    "2024-03-05T14:30:00+08:00",
    "2024-03-05 00:30:00 -0600",
    "2024-03-05 14:30:00 +0800 CST",
    "2024-03-05 12:00:00+530",
    "2024-03-05 14:30:00 2024 +0800",
    "2024-03-05 06:30 UTC",
    "Tue, 05 Mar 2024 06:30:00 GMT",
    "Tue, 05 Mar 2024 01:30:00 EST",
    "Tue Mar 05 2024 14:30:00 GMT+0800 (中国标准时间)",
    "March 5, 2024 at 2:30 PM",
    "2024年3月5日 下午2:30",
    "2024年3月5日 14时30分",
    "1709620200",
  ];
  for (const text of spellings) assert.equal(inShanghai(text), "2024-03-05T06:30:00.000Z", text);
});

Deno.test("day and month are told apart only when one of them cannot be a month", () => {
  assert.equal(parseDate("25/03/2024", "UTC").toISOString(), "2024-03-25T00:00:00.000Z");
  assert.equal(parseDate("03/25/2024", "UTC").toISOString(), "2024-03-25T00:00:00.000Z");
  assert.throws(() => inShanghai("03/04/2024"), /ambiguous. Write 2024-03-04 or 2024-04-03/);
});

Deno.test("what is no date is refused, not rolled over", () => {
  for (const text of ["2023-02-29", "2024-13-01", "2024-03-05 25:00", "soon", "3/4/24", "2024"]) {
    assert.throws(() => inShanghai(text), /is not a date/, text);
  }
});

Deno.test("a date is found in a file's name or folders, and other numbers are passed over", () => {
  for (const path of ["blog/2024-03-05-a.md", "blog/2024/03/05/a.md", "blog/20240305-a.md"]) {
    assert.equal(dateInPath(path, "UTC")?.toISOString(), "2024-03-05T00:00:00.000Z", path);
  }
  assert.equal(dateInPath("blog/cve-2024-38063.md", "UTC"), undefined);
  assert.equal(dateInPath("blog/2024-99-99.md", "UTC"), undefined);
});
