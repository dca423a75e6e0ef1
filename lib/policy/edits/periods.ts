// Edits to single periods of static memberships and of delegations, which leave the other periods alone.
import { sameData } from "../../base/json";
import type { Plan } from "../changes";
import { findRole, joinKey, type Period, type Policy } from "../model";
import { Workspace } from "./workspace";

export interface PeriodEdit {
  role: string;
  user: string;
  /** Makes it a delegation by this user. */
  lender?: string;
  add?: Period;
  remove?: Period | "all";
}

function revised(periods: Period[] = [], { add, remove }: PeriodEdit): Period[] {
  const kept = remove === "all" ? [] : periods.filter((period) => !sameData(period, remove));
  return add ? [...kept, add] : kept;
}

function make(space: Workspace, edit: PeriodEdit): void {
  const { role, user, lender } = edit;
  if (lender === undefined) {
    const key = joinKey("static", role, user);
    const periods = revised(space.find("membership", key)?.periods, edit);
    space.set("membership", key, periods.length > 0 ? { layer: "static", role, user, periods } : undefined);
  } else {
    const key = joinKey(role, lender, user);
    const periods = revised(space.find("delegation", key)?.periods, edit);
    space.set("delegation", key, periods.length > 0 ? { role, by: lender, to: user, periods } : undefined);
  }
}

/** An edit of a user or a role that is no longer there is left out. */
export function planPeriodEdits(policy: Policy, edits: readonly PeriodEdit[]): Plan {
  const space = new Workspace(policy);
  for (const edit of edits) {
    const { role, user, lender = user } = edit;
    if (findRole(policy, "static", role) && policy.user.has(user) && policy.user.has(lender)) make(space, edit);
  }
  return { changes: space.changes };
}
