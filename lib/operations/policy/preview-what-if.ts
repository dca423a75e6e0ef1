import { z } from "zod";
import { previewInSteps, type Preview } from "../../analysis/impact/preview";
import { changesFor, type RoleName, type Supposition } from "../../analysis/simulation/supposition";
import type { Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { withinHeapInSteps } from "../../jobs/heap";
import { inSlices } from "../../jobs/slices";
import type { Plan } from "../../policy/changes";
import { planEdit } from "../../policy/edits/plan";
import { settleChanges } from "../../policy/settle";
import { defineOperation } from "../kit/operation";
import { inProcess } from "../schemas/basics";
import type { OpenedView } from "./open-view";

export type WhatIf = { deleted: RoleName } | { user: string; supposition: Supposition };

const NO_OBJECT = { type: "", id: "" };

function planOf(engine: Engine, whatIf: WhatIf): Plan {
  if ("deleted" in whatIf) {
    const { layer, name } = whatIf.deleted;
    const plan = planEdit(engine.policy, { action: "delete", kind: "role", keys: [[layer, name]] });
    return { ...plan, changes: settleChanges(engine.policy, plan.changes) };
  }
  const { user, supposition } = whatIf;
  return { changes: changesFor(engine.focusOn(user, NO_OBJECT), user, NO_OBJECT, { ...supposition, object: {} }) };
}

function* compareInSteps(before: Engine, plan: Plan, at: number): Work<Preview> {
  return yield* previewInSteps(before, yield* before.forkInSteps(plan.changes), plan, at);
}

/** The impact of a change that nobody is about to make, so it needs no right to make it. */
export const previewWhatIf = defineOperation({
  permission: "policy.read",
  input: z.object({ view: inProcess<OpenedView>(), whatIf: inProcess<WhatIf>() }),
  output: z.object({ before: inProcess<Engine>(), plan: inProcess<Plan>(), preview: inProcess<Preview>() }),
  async work({ store: { live }, watch }, { view, whatIf }) {
    const before = await live.steady(view.engine);
    const plan = planOf(before, whatIf);
    const comparing = withinHeapInSteps(compareInSteps(before, plan, view.at), "a comparison of this size");
    return { before, plan, preview: await inSlices(comparing, watch) };
  },
});
