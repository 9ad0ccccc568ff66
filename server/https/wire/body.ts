import { release } from "./release.ts";

/**
 * With more than this waiting, which the app refuses anyway, the rest is thrown away. Pausing the
 * socket would not do: over TLS, Deno goes on reading into memory.
 */
const MAX_WAITING_BYTES = 64 * 1024;

/** A request's body. It is gathered in one buffer, so that tiny chunks cost no more than their bytes. */
export class Body {
  #buffer = new Uint8Array(0);
  #length = 0;
  #state: "arriving" | "whole" | "cut" = "arriving";
  #wake?: () => void;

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
    this.#state = "cut";
    this.#wake?.();
  }

  /** Says that all of it has come. */
  end(): void {
    if (this.#state === "arriving") this.#state = "whole";
    this.#wake?.();
  }

  /** Throws away what has come and what still comes, and fails its reader. */
  discard(): void {
    this.#state = "cut";
    const buffer = this.#buffer;
    this.#take();
    release(buffer);
    this.#wake?.();
  }

  stream(): ReadableStream<Uint8Array> {
    return new ReadableStream({
      pull: async (controller) => {
        if (this.#state === "arriving") await new Promise<void>((resolve) => this.#wake = resolve);
        const state = this.#state;
        if (state === "cut" && this.#length === 0) throw new Error("The body was cut short.");
        if (this.#length > 0) controller.enqueue(this.#take());
        if (state === "whole") controller.close();
      },
    }, { highWaterMark: 0 });
  }

  #take(): Uint8Array {
    const bytes = this.#buffer.subarray(0, this.#length);
    [this.#buffer, this.#length] = [new Uint8Array(0), 0];
    return bytes;
  }
}
