import { hasCode } from "../base/coded-error";
import { isRecord } from "../base/json";
import { quote } from "../base/text/phrases";
import type { Plan } from "./plan";

export interface RuleOfRole {
  name: string;
  rule: string;
}

/** No exact filter can be made. Where a rule is the cause, `role` is its object role. */
export class FilterError extends Error {
  override readonly name = "FilterError";
  readonly code = "filter_error";

  constructor(
    message: string,
    readonly role?: string,
  ) {
    super(message);
  }
}

export const isFilterError = (error: unknown): error is FilterError => hasCode(error, "filter_error");

/** Whatever was thrown while working on a rule, made to name that rule. */
export function namingRule(error: unknown, { name, rule }: RuleOfRole): unknown {
  if (!isFilterError(error) || error.role !== undefined) return error;
  return new FilterError(`Cannot filter by the rule of object role ${quote(name)} (${rule}). ${error.message}`, name);
}

export function inRule<Result>(role: RuleOfRole, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw namingRule(error, role);
  }
}

/** A promise that was not awaited, or an error's body, must never pass for a filter. */
export function requirePlan(plan: unknown): asserts plan is Plan {
  const isSettled = isRecord(plan) && (plan.kind === "all" || plan.kind === "none");
  if (isSettled || (isRecord(plan) && plan.kind === "some" && isRecord(plan.condition))) return;
  const hint = plan instanceof Promise ? " It is a promise, so await it first." : "";
  throw new FilterError(`This is not a plan that filter() gave.${hint}`);
}
