import type { ContentfulStatusCode } from "hono/utils/http-status";
import type { ErrorBody, ErrorCode } from "../common/api-types.ts";

const STATUS: Record<ErrorCode, ContentfulStatusCode> = {
  invalid_input: 400,
  invalid_parent: 400,
  invalid_link: 400,
  blocked_word: 400,
  sign_in_required: 401,
  wrong_credentials: 401,
  wrong_password: 403,
  forbidden: 403,
  cross_site: 403,
  banned: 403,
  comments_closed: 403,
  edit_window_over: 403,
  registration_off: 403,
  https_required: 403,
  provider_refused: 403,
  not_found: 404,
  too_slow: 408,
  username_taken: 409,
  email_taken: 409,
  name_taken: 409,
  name_reserved: 409,
  identity_taken: 409,
  last_sign_in: 409,
  unsubscribed: 409,
  last_admin: 409,
  too_large: 413,
  rate_limited: 429,
  internal: 500,
  provider_down: 503,
  mail_off: 503,
  unavailable: 503,
};

/** A refusal whose message is fit to show. Anything else that is thrown becomes a 500. */
export class ApiError extends Error {
  readonly status: ContentfulStatusCode;
  readonly field?: string;
  /** Seconds until a retry may succeed. */
  readonly retryAfter?: number;

  constructor(
    readonly code: ErrorCode,
    message: string,
    details: { field?: string; retryAfter?: number; cause?: unknown } = {},
  ) {
    super(message, details);
    this.status = STATUS[code];
    this.field = details.field;
    this.retryAfter = details.retryAfter;
  }

  toJSON(): ErrorBody {
    return { error: this.message, code: this.code, field: this.field };
  }
}
