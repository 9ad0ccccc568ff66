import { ApiError } from "../errors.ts";
import { messageOf } from "../../common/errors.ts";
import { log } from "../../common/log.ts";
import type { AppContext } from "../services.ts";

/** Turns anything thrown into what the asker may be told, and logs the faults that are ours. */
export function reportFailure(c: AppContext, thrown: unknown): ApiError {
  const error = thrown instanceof ApiError
    ? thrown
    : new ApiError("internal", "Something went wrong on the server.", { cause: thrown });
  if (error.code === "internal" || error.code === "unavailable") {
    // The path alone: queries hold tokens.
    log("error", error.message, {
      method: c.req.method,
      path: c.req.path,
      status: error.status,
      error: error.cause && messageOf(error.cause),
      stack: error.code === "internal" && thrown instanceof Error ? thrown.stack : undefined,
    });
  }
  if (error.retryAfter) c.header("Retry-After", String(error.retryAfter));
  // The rest of a refused body is not worth waiting for.
  if (error.code === "too_large" || error.code === "too_slow") c.header("Connection", "close");
  return error;
}
