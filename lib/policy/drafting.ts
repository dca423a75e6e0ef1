import { sameData } from "../base/json";
import { Refusal } from "../base/refusal";
import { joinFew } from "../base/text/phrases";
import { entityOf, keyOfChange, type Change, type Plan } from "./changes";
import { labelOf } from "./labels";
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

/** The plan as it would be committed. Refuses one that would overwrite a later change, or that no longer fits. */
export function requireFit(policy: Policy, plan: Plan, since: string): Plan {
  const fit = fitPlan(policy, plan);
  const clashing = fit.clashes.map((change) => labelOf(change.kind, entityOf(change)));
  if (clashing.length > 0)
    throw new Refusal("clash", `The policy has moved on: ${joinFew(clashing)} changed ${since}.`);
  if (!fit.plan)
    throw new Refusal(
      "clash",
      `The policy has moved on, and this no longer fits it. ${fit.problems.slice(0, 3).join(" ")}`,
    );
  return fit.plan;
}
