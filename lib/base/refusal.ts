import { hasCode } from "./coded-error";

export type RefusalKind =
  | "unreadable"
  | "unauthenticated"
  | "forbidden"
  | "not_found"
  | "constraint"
  | "guards"
  | "rename"
  | "not_held"
  | "stale"
  | "clash"
  | "too_large"
  | "invalid"
  | "cancelled"
  | "unavailable";

/** Something was asked that cannot be done. The message is for the person who asked, and nothing has changed. */
export class Refusal extends Error {
  override readonly name = "Refusal";
  readonly code = "refusal";

  constructor(
    readonly kind: RefusalKind,
    message: string,
    readonly details: Record<string, unknown> = {},
  ) {
    super(message);
  }
}

export const isRefusal = (error: unknown): error is Refusal => hasCode(error, "refusal");
/** A form shows the message at the field with this name. */
export const invalidField = (field: string, message: string) => new Refusal("invalid", message, { field });
