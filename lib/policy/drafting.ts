import { sameData } from "../base/json";
import { keyOfChange, type Change, type Plan } from "./changes";
import { joinKey, type Policy } from "./model";
import { isPolicyError } from "./problems";
import { settleChanges } from "./settle";

export const idOfChange = (change: Change) => joinKey(change.kind, keyOfChange(change));

/** One plan that does both, in which each entity goes from its first state to its last. */
export function combinePlans(first: Plan, second: Plan): Plan {
  const changes = new Map(first.changes.map((change) => [idOfChange(change), change]));
  for (const change of second.changes) {
    const earlier = changes.get(idOfChange(change));
    changes.set(idOfChange(change), earlier ? ({ ...change, before: earlier.before } as Change) : change);
  }
  return {
    changes: [...changes.values()].filter(({ before, after }) => !sameData(before, after)),
    renames: [...(first.renames ?? []), ...(second.renames ?? [])],
  };
}

export const currentStateOf = (policy: Policy, change: Change) => policy[change.kind].get(keyOfChange(change)) ?? null;

/** How changes that were made from an earlier policy sit on this one. */
export interface Fit {
  /** Those whose entity has since become something else. Making them would overwrite that. */
  clashes: Change[];
  /** Why the result would be no valid policy. */
  problems: string[];
  /** Absent where there are problems. */
  plan?: Plan;
}

export function fitPlan(policy: Policy, plan: Plan): Fit {
  const clashes = plan.changes.filter(
    (change) => ![change.before, change.after].some((state) => sameData(state, currentStateOf(policy, change))),
  );
  try {
    return { clashes, problems: [], plan: { ...plan, changes: settleChanges(policy, plan.changes) } };
  } catch (error) {
    if (!isPolicyError(error)) throw error;
    return { clashes, problems: error.problems.map(({ message }) => message) };
  }
}
