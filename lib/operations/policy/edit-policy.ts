import { z } from "zod";
import { keyOfChange } from "../../policy/changes";
import { actionOf, planEdit, type Edit } from "../../policy/edits/plan";
import { joinKey } from "../../policy/model";
import { defineOperation } from "../kit/operation";
import { EDIT } from "../schemas/edit";
import { applyChange, CHANGE_INPUT, CHANGE_OUTPUT, type Intent } from "./apply-change";

/** Does what a form or a button asks for. */
export const editPolicy = defineOperation({
  permission: "drafts.write",
  input: z.object({ edit: EDIT, ...CHANGE_INPUT }),
  output: CHANGE_OUTPUT,
  work(context, { edit, ...how }) {
    // Someone who is asked first sees a rename's doubts in its preview, and confirms them with it.
    const asked = edit.action === "save" ? { ...edit, confirmRename: how.askFirst } : edit;
    return applyChange(context, { ...how, intent: intentOfEdit(asked) });
  },
});

export function intentOfEdit(edit: Edit): Intent {
  const intent: Intent = { action: actionOf(edit), plan: ({ engine }) => planEdit(engine.policy, edit) };
  if (edit.action !== "delete" && edit.action !== "save") return intent;
  const keys = edit.action === "delete" ? edit.keys : [edit.key, edit.was ?? []];
  const named = new Set(keys.map((parts) => joinKey(...parts)));
  return {
    ...intent,
    asks: edit.action === "delete" ? () => true : undefined,
    isNamed: (change) => change.kind === edit.kind && named.has(keyOfChange(change)),
  };
}
