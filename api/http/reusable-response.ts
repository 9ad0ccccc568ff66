import type { Bytes } from "./encoding.ts";

const SOURCE = Symbol("source");

type Copy = Response & { [SOURCE]?: ReusableResponse };

/**
 * A 200 that is sent many times. It is made once and then cloned, because Deno takes as long to
 * check a new response's headers as to send it.
 */
export class ReusableResponse {
  readonly #template: Response;

  constructor(readonly bytes: Bytes, readonly headers: Record<string, string>) {
    this.#template = new Response(bytes, { headers });
  }

  /** About the memory that it holds, for bounding a cache. The template has its own bytes. */
  get weight(): number {
    return 2000 + 2 * this.bytes.length;
  }

  /** One more copy to send. */
  copy(): Response {
    const copy: Copy = this.#template.clone();
    copy[SOURCE] = this;
    return copy;
  }
}

/** What a response is a copy of, which spares reading its body as a stream. */
export function sourceOf(response: Response): ReusableResponse | undefined {
  return (response as Copy)[SOURCE];
}
