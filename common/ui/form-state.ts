import type { TargetedSubmitEvent } from "preact";
import type { ErrorBody } from "../api-types.ts";
import type { ErrorStrings } from "../strings/errors.ts";

/** What a form holds, by field name. */
export type FormValues = Record<string, string>;

/** How a form stands. An island keeps this in state; a server page works it out per request. */
export interface FormState {
  values?: FormValues;
  error?: string;
  /** The field that `error` is about. */
  field?: string;
  /** Says that the form did its job. */
  notice?: string;
  busy?: boolean;
  /** Without it the browser posts the form. */
  onSubmit?: (event: TargetedSubmitEvent<HTMLFormElement>) => void;
}

/** Puts a failure into the reader's language. One with no code never reached the API. */
export function explain(failure: unknown, errors: ErrorStrings): FormState {
  const { code, field, error } = failure as Partial<ErrorBody>;
  const aboutField = code === "invalid_input" && field && errors[field];
  return { error: aboutField || errors[code ?? "offline"] || error || errors.internal, field };
}
