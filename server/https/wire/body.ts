import type { Socket } from "node:net";
import { release } from "./release.ts";

/** With more than this waiting, the socket is left unread. */
const MAX_WAITING_BYTES = 64 * 1024;

/** A request's body. It is gathered in one buffer, so that tiny chunks cost no more than their bytes. */
export class Body {
  #buffer = new Uint8Array(0);
  #length = 0;
  #state: "arriving" | "whole" | "discarded" = "arriving";
  #wake?: () => void;

  constructor(private readonly socket: Socket) {}

  add(chunk: Uint8Array): void {
    if (this.#state !== "arriving") return;
    const length = this.#length + chunk.length;
    if (length > this.#buffer.length) {
      const larger = new Uint8Array(Math.max(length, 2 * this.#length));
      larger.set(this.#buffer);
      release(this.#buffer);
      this.#buffer = larger;
    }
    this.#buffer.set(chunk, this.#length);
    this.#length = length;
    if (length <= MAX_WAITING_BYTES) return;
    this.socket.pause();
    this.#wake?.();
  }

  /** Says that all of it has come. */
  end(): void {
    if (this.#state === "arriving") this.#state = "whole";
    this.#wake?.();
  }

  /** Throws away what has come and what still comes, and fails its reader. */
  discard(): void {
    this.#state = "discarded";
    const buffer = this.#buffer;
    this.#take();
    release(buffer);
    this.#wake?.();
  }

  stream(): ReadableStream<Uint8Array> {
    return new ReadableStream({
      pull: async (controller) => {
        if (this.#state === "arriving" && this.#length <= MAX_WAITING_BYTES) {
          await new Promise<void>((resolve) => this.#wake = resolve);
        }
        const state = this.#state;
        if (state === "discarded") throw new Error("The body was cut short.");
        if (this.#length > 0) controller.enqueue(this.#take());
        if (state === "whole") controller.close();
      },
    }, { highWaterMark: 0 });
  }

  #take(): Uint8Array {
    const bytes = this.#buffer.subarray(0, this.#length);
    [this.#buffer, this.#length] = [new Uint8Array(0), 0];
    if (this.socket.isPaused()) this.socket.resume();
    return bytes;
  }
}
