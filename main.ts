import { describeFailure, parseCommandLine } from "./server/command-line.ts";

try {
  await parseCommandLine(Deno.args)();
  Deno.exit();
} catch (error) {
  console.error(describeFailure(error));
  Deno.exit(1);
}
