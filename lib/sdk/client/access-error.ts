import { hasCode } from "../../base/coded-error";

/**
 * `unavailable`: no usable answer came, and a later try may get one. A write may or may not have been made.
 * `refused`: the request or the key is at fault, and nothing was done.
 */
export type AccessErrorKind = "unavailable" | "refused";

/** The question could not be asked, or the call not made. A denial is never an error. */
export class AccessError extends Error {
  override readonly name = "AccessError";
  readonly code = "access_error";
  /** FA-RBAC's status. It is not named `status`, which frameworks would send on to the application's own user. */
  readonly httpStatus?: number;
  /** The RFC 9457 problem document, from a route under /api/v1. */
  readonly problem?: Readonly<Record<string, unknown>>;

  constructor(
    readonly kind: AccessErrorKind,
    message: string,
    { httpStatus, problem, cause }: Pick<AccessError, "httpStatus" | "problem" | "cause"> = {},
  ) {
    super(message, cause === undefined ? undefined : { cause });
    this.httpStatus = httpStatus;
    this.problem = problem;
  }
}

export const isAccessError = (error: unknown): error is AccessError => hasCode(error, "access_error");

export const unexpectedAnswer = (expected: string) =>
  new AccessError("unavailable", `The answer is not ${expected}. Check that the url is that of FA-RBAC.`);
