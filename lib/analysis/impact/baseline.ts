import { sameData } from "../../base/json";
import { forEachInSteps, type Work } from "../../base/work";
import { Engine } from "../../engine/engine";
import { changeOf, keyOfChange, type Change, type Plan } from "../../policy/changes";
import { splitCertainRenames } from "../../policy/renames/make-rename";
import { idOfChange } from "../../policy/steps/steps";

/** What a plan is compared with. */
export interface Baseline {
  /** The policy before, with those of the plan's renames made that surely change no decision. */
  engine: Engine;
  /** From there to the policy after. */
  plan: Plan;
}

/** A renamed thing is compared with itself under its new name. */
export function* findBaselineInSteps(before: Engine, after: Engine, plan: Plan): Work<Baseline> {
  if (!plan.renames?.length) return { engine: before, plan };
  const certain = splitCertainRenames(before.policy, plan.renames);
  const engine = yield* before.forkInSteps(certain.changes);
  const changes = new Map<string, Change>();
  yield* forEachInSteps([...certain.changes, ...plan.changes], (change) => {
    const { kind } = change;
    const key = keyOfChange(change);
    const remaining = changeOf(kind, engine.policy[kind].get(key), after.policy[kind].get(key));
    if (!sameData(remaining.before, remaining.after)) changes.set(idOfChange(change), remaining);
  });
  return { engine, plan: { changes: [...changes.values()], renames: certain.rest } };
}
