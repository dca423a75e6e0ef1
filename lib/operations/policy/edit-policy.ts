import { z } from "zod";
import { keyOfChange, type Plan } from "../../policy/changes";
import { actionOf, planEdit, refuseDoubts, type Edit } from "../../policy/edits/plan";
import { joinKey } from "../../policy/model";
import { holdersInWords } from "../../policy/renames/name-uses";
import type { Database } from "../../store/database";
import { readInheritedHolders } from "../../store/departures";
import { defineOperation, type Context } from "../kit/operation";
import { EDIT } from "../schemas/edit";
import { applyChange, CHANGE_INPUT, CHANGE_OUTPUT, type Basis, type Intent } from "./apply-change";

/** Does what a form or a button asks for. */
export const editPolicy = defineOperation({
  permission: "drafts.write",
  input: z.object({ edit: EDIT, ...CHANGE_INPUT }),
  output: CHANGE_OUTPUT,
  work(context, { edit, ...how }) {
    // Someone who is asked first sees a rename's doubts in its preview, and confirms them with it.
    const asked = edit.action === "save" ? { ...edit, confirmRename: how.askFirst } : edit;
    return applyChange(context, { ...how, intent: intentOfEdit(context, asked) });
  },
});

/** A rename would take along what was meant for an earlier user with the same id. Only the log knows of them. */
async function withInheritedDoubts(db: Database, { policy, revision }: Basis, plan: Plan): Promise<Plan> {
  const id = plan.renames?.find(({ kind }) => kind === "user")?.from;
  const holders = id === undefined ? [] : await readInheritedHolders(db, policy, revision, id);
  if (holders.length === 0) return plan;
  const doubt = `The id stands for an earlier user in ${holdersInWords(holders)}, and would be changed there too.`;
  return { ...plan, doubts: [...(plan.doubts ?? []), doubt] };
}

export function intentOfEdit({ store }: Context, edit: Edit): Intent {
  async function plan(basis: Basis): Promise<Plan> {
    const planned = await withInheritedDoubts(store.db, basis, planEdit(basis.policy, edit));
    if (edit.action === "save" && !edit.confirmRename) refuseDoubts(planned.doubts ?? []);
    return planned;
  }
  const intent: Intent = { action: actionOf(edit), isQuick: true, plan };
  if (edit.action === "offboard" || (edit.action === "disable" && edit.disabled))
    return { ...intent, disables: edit.users };
  if (edit.action !== "delete" && edit.action !== "save") return intent;
  const keys = edit.action === "delete" ? edit.keys : [edit.key, edit.was ?? []];
  const named = new Set(keys.map((parts) => joinKey(...parts)));
  return {
    ...intent,
    asks: edit.action === "delete" ? () => true : undefined,
    isNamed: (change) => change.kind === edit.kind && named.has(keyOfChange(change)),
  };
}
