import type { Person, Stage } from "./stage.ts";

/** One request to a route, whose method and path it takes. */
export interface Ask {
  /** In place of the path's `:id`. */
  id?: number;
  query?: Record<string, string | number> | string[][];
  /** Sent as JSON to the API, and as a form to a page. */
  body?: Record<string, unknown>;
  as?: Person;
  /** The status that it must get, if that is a refusal. */
  refused?: number;
}

/** A candidate for the costliest request of each of `routes`. */
export interface Case {
  routes: string[];
  what: string;
  /** Why it is judged by how long it keeps others waiting, and not by its own time. */
  excused?: "hashes a password" | "works in steps";
  /** Makes what the request needs. That is not timed. */
  ask(stage: Stage): Ask | Promise<Ask>;
}

/** Makes something at its first use, for the cases that leave it as it was. */
export function once<Value>(make: (stage: Stage) => Promise<Value>): typeof make {
  const made = new WeakMap<Stage, Promise<Value>>();
  return (stage) => made.getOrInsertComputed(stage, make);
}

/** The admin of all cases. */
export const admin = once((stage) => stage.person("admin"));
