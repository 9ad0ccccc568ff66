import type { Socket } from "node:net";

/** For both ports together. Each costs memory, also while it is silent. */
export const MAX_CONNECTIONS = 256;

/** For a client to shake hands and send a request's head, from connecting or from its last answer. */
export const REQUEST_PATIENCE_MS = 15_000;

/** For a client to take the next piece of an answer. */
export const READ_PATIENCE_MS = 25_000;

/** An address with fewer connections than this is an ordinary reader. */
const FAIR_SHARE = 16;

/** One client's connection. */
export class Connection {
  /** Whether a request of it is being answered. */
  isBusy = false;
  /** Whether it must end after that answer, because the server is stopping. */
  isLast = false;
  /** When it is cut off. */
  deadline = performance.now() + REQUEST_PATIENCE_MS;

  /** `socket` becomes the encrypted one after a handshake. */
  constructor(public socket: Socket, readonly address: string) {}

  /** Gives the client so long for its next step. */
  allow(ms: number): void {
    this.deadline = performance.now() + ms;
  }
}

const endsOf = (socket: Socket): string =>
  `${socket.remoteAddress} ${socket.remotePort} ${socket.localAddress} ${socket.localPort}`;

/** Bounds the open connections, and cuts off those that keep the server waiting. */
export class Connections {
  readonly #open = new Map<string, Connection>();
  readonly #sweeper = setInterval(() => this.#sweep(), 1000);
  #emptied?: () => void;

  /** Takes a new connection, if need be in place of another. */
  admit(socket: Socket): void {
    if (!socket.remoteAddress) return void socket.destroy();
    if (this.#open.size >= MAX_CONNECTIONS) this.#drop(this.#leastDeserving());
    const [ends, connection] = [endsOf(socket), new Connection(socket, socket.remoteAddress)];
    this.#open.set(ends, connection);
    socket.on("error", () => socket.destroy());
    socket.once("close", () => this.#open.get(ends) === connection && this.#drop(ends));
  }

  /** The connection that `socket` is, or encrypts, unless it has been dropped. */
  of(socket: Socket): Connection | undefined {
    const connection = this.#open.get(endsOf(socket));
    if (connection) connection.socket = socket;
    return connection;
  }

  /** Drops the idle connections, and waits until the others have ended. */
  close(): Promise<void> {
    return new Promise((resolve) => {
      this.#emptied = resolve;
      for (const connection of this.#open.values()) connection.isLast = true;
      this.#sweep();
    });
  }

  #drop(ends: string): void {
    const connection = this.#open.get(ends);
    this.#open.delete(ends);
    connection?.socket.destroy();
    if (this.#emptied && this.#open.size === 0) this.#sweep();
  }

  #sweep(): void {
    const now = performance.now();
    for (const [ends, { deadline, isBusy, isLast }] of this.#open) {
      if (deadline < now || (isLast && !isBusy)) this.#drop(ends);
    }
    if (!this.#emptied || this.#open.size > 0) return;
    clearInterval(this.#sweeper);
    this.#emptied();
  }

  /** Of the address that holds the most, the one that is nearest to its deadline. */
  #leastDeserving(): string {
    const held = new Map<string, number>();
    for (const { address } of this.#open.values()) held.set(address, (held.get(address) ?? 0) + 1);
    let worst = { ends: "", excess: -1, deadline: Infinity };
    for (const [ends, { address, deadline }] of this.#open) {
      const excess = Math.floor(held.get(address)! / FAIR_SHARE);
      if (excess > worst.excess || (excess === worst.excess && deadline < worst.deadline)) {
        worst = { ends, excess, deadline };
      }
    }
    return worst.ends;
  }
}
