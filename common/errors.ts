/** A fault that the operator can mend. The command line prints it as one line, with no stack. */
export class OperatorError extends Error {}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
