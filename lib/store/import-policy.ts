import { previewInSteps, summarizeInSteps, type Preview, type Summary } from "../analysis/impact/preview";
import type { Engine } from "../engine/engine";
import { inSlices, type Watch } from "../jobs/slices";
import type { Plan } from "../policy/changes";
import { importPlanner } from "../policy/document/plan-import";
import type { Source } from "../policy/syntax/source";
import { commit, type Commit } from "./commit";
import type { Store } from "./store";

/** Takes an engine that does not change, such as a snapshot. */
export async function previewPlan(before: Engine, plan: Plan, watch?: Watch): Promise<Preview> {
  const after = await inSlices(before.forkInSteps(plan.changes), watch);
  return inSlices(previewInSteps(before, after, plan, before.clock()), watch);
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
  return { revision, ...(await inSlices(summarizeInSteps(store.live.engine, { changes }, Date.now()))) };
}
