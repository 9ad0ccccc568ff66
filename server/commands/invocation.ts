/** What a command was given. */
export interface Invocation {
  operands: string[];
  options: { content?: string; "dry-run"?: boolean };
}
