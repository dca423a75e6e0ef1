import { previewOf, summarize, type Preview, type Summary } from "../analysis/preview";
import type { Engine } from "../engine/engine";
import { diffPolicies, type Plan } from "../policy/changes";
import { readPolicy } from "../policy/document/read";
import type { Policy } from "../policy/model";
import type { Source } from "../policy/syntax/source";
import { commit, type Commit } from "./commit";
import { inSlices, type Watch } from "./slices";
import type { Store } from "./store";

/** A merge adds and overwrites, and removes nothing. Otherwise the document replaces the policy. */
export function importPlanner(source: Source, merge = false): (policy: Policy) => Plan {
  // A whole document needs nothing from the store, so its faults are found without holding up other writers.
  const whole = merge ? undefined : readPolicy(source);
  return (policy) => ({ changes: diffPolicies(policy, whole ?? readPolicy(source, policy)) });
}

/** Takes an engine that does not change, such as a snapshot. */
export async function previewPlan(before: Engine, plan: Plan, watch?: Watch): Promise<Preview> {
  const after = await inSlices(before.forking(plan.changes), watch);
  return inSlices(previewOf(before, after, plan, before.clock()), watch);
}

export async function previewImport(
  { db, live }: Store,
  source: Source,
  merge?: boolean,
): Promise<{ revision: number; preview: Preview }> {
  const planFor = importPlanner(source, merge);
  await live.catchUp(db);
  const [revision, before] = [live.revision, await live.snapshot()];
  return { revision, preview: await previewPlan(before, planFor(before.policy)) };
}

export async function importPolicy(
  store: Store,
  source: Source,
  options: Omit<Commit, "plan" | "action"> & { merge?: boolean },
): Promise<Summary & { revision: number }> {
  const action = options.merge ? "policy.merge" : "policy.replace";
  const { revision, changes } = await commit(store, { ...options, action, plan: importPlanner(source, options.merge) });
  return { revision, ...(await inSlices(summarize(store.live.engine, { changes }, Date.now()))) };
}
