// Requests are read by llhttp, the parser under node:http. Using node:http itself takes twice the
// time for each request, and 15 MB more under load.
// @ts-ignore: Deno has this module of Node's, but no types for it.
import * as common from "node:_http_common";
import { Body } from "./body.ts";
import { release } from "./release.ts";

/** Above the longest address that the server takes, so that it can say what is wrong with one. */
const MAX_HEAD_BYTES = 40 * 1024;
const MAX_FIELDS = 200;

interface Llhttp {
  [callback: number]: (...values: never[]) => unknown;
  initialize(type: number, resource: undefined, maxHeadBytes: number): void;
  execute(bytes: Uint8Array): number | { code: string };
}

type Constant = "REQUEST" | `kOn${"Headers" | "HeadersComplete" | "Body" | "MessageComplete"}`;

const { HTTPParser, methods } = common as {
  HTTPParser: { new (): Llhttp } & Record<Constant, number>;
  methods: string[];
};

/** A request as it came. */
export interface Incoming {
  /** Absent for a method that is not HTTP's. */
  method?: string;
  target: string;
  /** By lower-case name. */
  headers: Map<string, string>;
  /** Whether the connection may carry another request. */
  keepAlive: boolean;
  /** Whether the client holds its body back until it hears `100 Continue`. */
  awaitsGoAhead: boolean;
  body?: Body;
}

function headersOf(fields: string[]): Map<string, string> {
  const headers = new Map<string, string>();
  for (let at = 0; at < fields.length; at += 2) {
    const name = fields[at].toLowerCase();
    const earlier = headers.get(name);
    const joint = name === "cookie" ? "; " : ", ";
    headers.set(name, earlier === undefined ? fields[at + 1] : earlier + joint + fields[at + 1]);
  }
  return headers;
}

/** Reads the requests of one connection, and hands on each as soon as its head is whole. */
export class RequestParser {
  readonly #llhttp = new HTTPParser();
  /** A head with many fields comes in parts. */
  #early = { fields: [] as string[], target: "" };
  #arriving?: Incoming;
  #hasTooManyFields = false;

  constructor(onRequest: (incoming: Incoming) => void) {
    const llhttp = this.#llhttp;
    llhttp.initialize(HTTPParser.REQUEST, undefined, MAX_HEAD_BYTES);
    llhttp[HTTPParser.kOnHeaders] = (fields: string[], target: string) => {
      // What follows a body are trailers, which nothing reads.
      if (this.#arriving) return;
      this.#hasTooManyFields ||= this.#early.fields.length + fields.length > 2 * MAX_FIELDS;
      if (this.#hasTooManyFields) return;
      this.#early.fields.push(...fields);
      this.#early.target += target;
    };
    llhttp[HTTPParser.kOnHeadersComplete] = (
      _major: number,
      minor: number,
      fields: string[] | undefined,
      method: number,
      target: string | undefined,
      _status: undefined,
      _statusText: undefined,
      isUpgrade: boolean,
      keepAlive: boolean,
    ) => {
      if (this.#hasTooManyFields) return 0;
      const headers = headersOf(fields ?? this.#early.fields);
      const hasBody = headers.has("content-length") || headers.has("transfer-encoding");
      this.#arriving = {
        method: methods[method],
        target: target ?? this.#early.target,
        headers,
        keepAlive: keepAlive && minor > 0 && !isUpgrade,
        awaitsGoAhead: hasBody && minor > 0 && /^100-continue$/i.test(headers.get("expect") ?? ""),
        body: hasBody ? new Body() : undefined,
      };
      if (!fields || !target) this.#early = { fields: [], target: "" };
      onRequest(this.#arriving);
      return 0;
    };
    llhttp[HTTPParser.kOnBody] = (chunk: Uint8Array) => {
      this.#arriving?.body?.add(chunk);
      release(chunk);
    };
    llhttp[HTTPParser.kOnMessageComplete] = () => {
      this.#arriving?.body?.end();
      this.#arriving = undefined;
    };
  }

  /** The request whose body has not ended yet. */
  get arriving(): Incoming | undefined {
    return this.#arriving;
  }

  /** Takes the next bytes. If they are not HTTP, gives the status to refuse them with. */
  read(bytes: Uint8Array): 400 | 431 | undefined {
    const result = this.#llhttp.execute(bytes);
    if (this.#hasTooManyFields) return 431;
    if (typeof result === "number") return undefined;
    return result.code === "HPE_HEADER_OVERFLOW" ? 431 : 400;
  }

  /** Says that no more bytes will be read. */
  end(): void {
    this.#arriving?.body?.discard();
  }
}
