import { readSettings } from "../settings.ts";
import { startServer } from "../start.ts";

/** Serves until it is asked to stop. */
export async function run(): Promise<void> {
  const server = await startServer(readSettings());
  const stop = Promise.withResolvers<void>();
  Deno.addSignalListener("SIGINT", () => stop.resolve());
  Deno.addSignalListener(
    Deno.build.os === "windows" ? "SIGBREAK" : "SIGTERM",
    () => stop.resolve(),
  );
  console.log(`Listening on ${server.url}`);
  await stop.promise;
  await server.stop();
}
