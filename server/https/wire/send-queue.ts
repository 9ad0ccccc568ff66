import type { Server } from "node:net";
import { messageOf } from "../../../common/errors.ts";
import { log } from "../../../common/log.ts";

const [IPPROTO_TCP, TCP_NOTSENT_LOWAT] = [6, 25];
const MAX_UNSENT_BYTES = 128 * 1024;

/**
 * Linux queues up to 4 MB for a client, and asks for more only when a third of that has gone, so a
 * slow download would look like a stalled one. Deno has no call for the option that shortens the
 * queue. Connections take it from their listening `server`.
 */
export function shortenSendQueues(server: Server): void {
  if (Deno.build.os !== "linux") return;
  try {
    const libc = Deno.dlopen("libc.so.6", {
      close: { parameters: ["i32"], result: "i32" },
      setsockopt: { parameters: ["i32", "i32", "i32", "buffer", "u32"], result: "i32" },
    });
    // This is a copy, which would keep the port open.
    const fd = (server as Server & { _handle: { fdForIpc(): number } })._handle.fdForIpc();
    const value = new Int32Array([MAX_UNSENT_BYTES]);
    const result = libc.symbols.setsockopt(fd, IPPROTO_TCP, TCP_NOTSENT_LOWAT, value, 4);
    libc.symbols.close(fd);
    libc.close();
    if (result !== 0) throw new Error("The system refused TCP_NOTSENT_LOWAT.");
  } catch (error) {
    log("warn", "Slow downloads of large files may be cut off", { error: messageOf(error) });
  }
}
