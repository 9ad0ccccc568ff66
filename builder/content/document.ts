import type { Entry, Heading } from "../../common/site.ts";
import { digest } from "../files.ts";
import type { Source } from "./sources.ts";
import { plainText } from "./text.ts";

/** A body before any plugin's `prepare`, with a hash of its `html`. */
interface Original {
  html: string;
  headings: Heading[];
  digest: string;
}

/** A post, a page or an entry of a collection, with its rendered body. */
export class Document {
  headings: Heading[];
  html: string;
  readonly #original: Original;
  #text?: string;

  constructor(
    public source: Source,
    public entry: Entry,
    /** The name of a file in `_includes/layouts/`. */
    public layout: string,
    original: Original,
  ) {
    this.headings = original.headings;
    this.html = original.html;
    this.#original = original;
  }

  /** The body as plain text. It is worked out at each use. */
  get text(): string {
    return this.#text ?? plainText(this.#original.html);
  }

  set text(text: string) {
    this.#text = text;
  }

  /** Changes whenever `text` does. */
  get textVersion(): string {
    return this.#text === undefined ? this.#original.digest : `set ${digest(this.#text)}`;
  }

  /** Changes whenever `html` does. */
  get htmlVersion(): string {
    return this.html === this.#original.html ? this.#original.digest : digest(this.html);
  }
}
