import { isRecord } from "../../base/json";
import { messageOf } from "../../base/text/phrases";
import { AccessError } from "./access-error";

/** JSON would turn these into null, which means "not sent", and could then be allowed. */
function keepMeaning(this: Record<string, unknown>, name: string, value: unknown): unknown {
  const original = this[name];
  const isLost = typeof value === "number" ? !Number.isFinite(value) : value === null && original instanceof Date;
  if (isLost) throw new Error(`${name} is ${String(original)}`);
  return typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

export function jsonOf(value: unknown): string {
  try {
    return JSON.stringify(value, keepMeaning);
  } catch (cause) {
    throw new AccessError("refused", `The request cannot be sent as JSON: ${messageOf(cause)}.`, { cause });
  }
}

/** An evaluation request or a filter request, with nothing but its four parts. */
export function requestAsJson(request: unknown): string {
  if (!isRecord(request)) throw new AccessError("refused", "A request must be an object.");
  const { subject, action, resource, context } = request;
  // JSON would drop `session: undefined`, and the user would act with all their roles.
  const lacksSession = isRecord(context) && "session" in context && context.session === undefined;
  return jsonOf({ subject, action, resource, context: lacksSession ? { ...context, session: null } : context });
}
