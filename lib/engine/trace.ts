import type { Period, Reason } from "../policy/model";
import type { Scope } from "../rules/attributes";
import type { RuleNode } from "../rules/explain";
import type { WeekSpan } from "../rules/schedule";

/** Plain JSON that tells how one request was decided. */
export interface Trace {
  at: string;
  reason?: Reason;
  steps: { step: Step; outcome: Outcome }[];
  subject: { type: string; id: string; name?: string; isOurType: boolean };
  permission: { type: string; operation: string };
  object: { id: string; isStored: boolean };
  session: SessionTrace;
  attributes: AttributeTrace[];
  /** Absent when the request failed in step 1 or 2. */
  layers?: { static: StaticLayerTrace; dynamic: NarrowingLayerTrace; object: NarrowingLayerTrace };
}

export const STEPS = ["1", "2", "3a", "3b", "3c", "4", "5", "6"] as const;
export type Step = (typeof STEPS)[number];
export type Outcome = "passed" | "failed" | "unguarded" | "not_reached";

export interface SessionTrace {
  /** "none": the policy requires one. "invalid": context.session names no live session of this user. */
  kind: "implicit" | "chosen" | "live" | "none" | "invalid";
  roles?: readonly string[];
  /** Those of the roles that the user does not hold. */
  ignored?: string[];
}

export interface AttributeTrace {
  scope: Scope;
  name: string;
  source: "stored" | "sent" | "override" | "dropped" | "invalid";
  value: unknown;
  /** What an override hides, or what stands in place of a dropped value. */
  stored?: unknown;
  /** Why it was dropped, or is invalid. */
  note?: string;
}

/** How a period came from an access request. The engine knows nothing of those, so its caller adds this. */
export interface Origin {
  /** "approved by Olga for INC-7, until 2 Mar 2026, 18:00 UTC". */
  words: string;
  request?: string;
}

/** One way of coming by a role, and whether it works at this instant. */
export type Ground = { holds: boolean } & (
  | { kind: "everyone" }
  | { kind: "rule"; rule: RuleNode }
  | { kind: "assigned"; period: Period; origin?: Origin }
  | { kind: "delegated"; by: string; byName: string; period: Period; fault?: "lender_disabled" | "lender_lacks_role" }
  | { kind: "inherited"; senior: string }
  | { kind: "paired"; staticRole: string }
);

export interface BreachTrace {
  constraint: string;
  form: "assignment" | "session" | "under";
  under?: string;
  max: number;
  /** For each role present, the way to it from one of the user's own roles. */
  paths: string[][];
}

export interface StaticRoleTrace {
  name: string;
  state: "active" | "inactive" | "suspended" | "not_held";
  grounds: Ground[];
  suspendedBy: BreachTrace[];
  /** From this role down to one that lists the permission. */
  path?: string[];
}

export interface StaticLayerTrace {
  passed: boolean;
  roles: StaticRoleTrace[];
  /** How many more roles there are than are listed. */
  omitted: number;
}

export interface ScheduleTrace {
  timezone: string;
  words: string;
  spans: WeekSpan[];
  /** The instant, in minutes since Monday 00:00 in that zone. */
  minute: number;
  holds: boolean;
}

export interface NarrowingRoleTrace {
  name: string;
  holds: boolean;
  isEligible: boolean;
  grounds: Ground[];
  barredBy?: BreachTrace;
  schedule?: ScheduleTrace;
  rule?: RuleNode;
  path: string[];
}

export interface NarrowingLayerTrace {
  passed: boolean;
  guarded: boolean;
  roles: NarrowingRoleTrace[];
  omitted: number;
}
