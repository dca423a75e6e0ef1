import { z } from "zod";
import { defineOperation } from "../kit/operation";
import { PRECONDITIONS } from "../kit/preconditions";
import { applyChange, CHANGE_INPUT, CHANGE_OUTPUT, type Basis } from "./apply-change";
import { intentOfEdit } from "./edit-policy";
import { ADDRESS_INPUT, findEntity, hasPeriods, requireEntity, requireWritable } from "./entity-address";

/** Deletes the entity with a key, and all that depends on it. Revoking what is already gone changes nothing. */
export const deleteEntity = defineOperation({
  permission: "drafts.write",
  input: z.object({ ...ADDRESS_INPUT, ...PRECONDITIONS, ...CHANGE_INPUT }),
  output: CHANGE_OUTPUT,
  async work(context, input) {
    const { kind, key } = input;
    const intent = intentOfEdit(context, { action: "delete", kind, keys: [key] });
    function plan(basis: Basis) {
      const { engine } = basis;
      requireWritable(engine, input);
      if (hasPeriods(kind) && !findEntity(engine.policy, input)) return { changes: [] };
      requireEntity(engine.policy, input);
      return intent.plan(basis);
    }
    return applyChange(context, { ...input, intent: { ...intent, plan } });
  },
});
