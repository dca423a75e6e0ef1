import { z } from "zod";
import { invertChanges } from "../../policy/changes";
import { requireFit } from "../../policy/drafting";
import { findEntry } from "../../store/history";
import { readPolicyChanges } from "../../store/read-log";
import { found, numberInName } from "../kit/look-up";
import { defineOperation } from "../kit/operation";
import { applyChange, CHANGE_OUTPUT, LIVE_CHANGE_INPUT, type Intent } from "../policy/apply-change";
import { text } from "../schemas/basics";

/** Undoes one revision, as a new change. It is refused where that would overwrite a later one. */
export const undoRevision = defineOperation({
  permission: "policy.write",
  input: z.object({ revision: text, ...LIVE_CHANGE_INPUT }),
  output: CHANGE_OUTPUT,
  async work(context, { revision: named, ...how }) {
    const { db } = context.store;
    const revision = numberInName(named);
    const entry = found(await findEntry(db, { revision }), "revision", named);
    const inverse = {
      changes: invertChanges(await readPolicyChanges(db, entry.sequence)),
      // Giving back a single assignment is an assignment, and is held to the constraints like one.
      refuseConflicts: /^(membership|delegation)\./.test(entry.action),
    };
    const intent: Intent = {
      action: "policy.undo",
      note: `Undoes revision ${revision}.`,
      asks: () => true,
      plan: ({ engine }) => requireFit(engine.policy, inverse, `after revision ${revision}`),
    };
    return applyChange(context, { ...how, intent });
  },
});
