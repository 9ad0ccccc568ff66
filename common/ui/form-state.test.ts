import assert from "node:assert/strict";
import { errorStrings } from "../strings/errors.ts";
import { explain } from "./form-state.ts";

Deno.test("a failure is explained by its field, else its code, else the server's sentence", () => {
  const { zh } = errorStrings;
  const cases = [
    [{ code: "invalid_input", field: "bio" }, zh.bio],
    [{ code: "invalid_input", field: "post_id" }, zh.invalid_input],
    [{ code: "username_taken", field: "username" }, zh.username_taken],
    [{ code: "from_a_newer_server", error: "No." }, "No."],
    [new TypeError("Failed to fetch"), zh.offline],
  ];
  for (const [failure, sentence] of cases) assert.equal(explain(failure, zh).error, sentence);
});
