import { z } from "zod";
import type { Plan } from "../../policy/changes";
import { requireFit, type FittedStep } from "../../policy/steps/fit";
import { draftInWords, draftTagOf, removeDraft, requireDraft } from "../../store/drafts";
import { fitSteps } from "../../store/later-revisions";
import { refuseEnablingLeavers } from "../directory/later-word";
import { defineOperation } from "../kit/operation";
import { PRECONDITIONS, requirePreconditions } from "../kit/preconditions";
import { applyChange, CHANGE_OUTPUT, LIVE_CHANGE_INPUT, type Basis, type Intent } from "../policy/apply-change";
import { policyTagOf } from "../policy/export-policy";
import { text } from "../schemas/basics";

const REMEDY = "Keep or drop each change that clashes on the draft's page, or discard the draft.";

/** Also where the user has been disabled since, so that the step comes to no change. */
function disabledBy({ step: { change } }: FittedStep): string[] {
  return change.kind === "user" && change.before?.disabled === false && change.after?.disabled ? [change.after.id] : [];
}

/** Commits a draft, and deletes it in the same transaction. */
export const publishDraft = defineOperation({
  permission: "policy.write",
  input: z.object({ id: text, ...PRECONDITIONS, ...LIVE_CHANGE_INPUT }),
  output: CHANGE_OUTPUT,
  async work(context, { id, ...how }) {
    const { store } = context;
    const draft = await requireDraft(store, id);
    async function plan({ policy, revision }: Basis): Promise<Plan> {
      // The draft's own tag stands for its edits. That of a preview stands for the live revision too.
      requirePreconditions(
        how,
        [draftTagOf(draft), policyTagOf({ revision, draft })],
        "draft, or the policy under it,",
      );
      const fit = await fitSteps(store.db, draft.steps, policy, revision);
      const fitted = requireFit(fit, REMEDY);
      await refuseEnablingLeavers(store.db, policy, fitted, "Drop that change from the draft.");
      intent.disables = fit.steps.flatMap(disabledBy);
      return fitted;
    }
    const intent: Intent = {
      action: "draft.publish",
      note: draftInWords(draft),
      asks: () => true,
      plan,
      alongside: (transaction) => removeDraft(transaction, draft),
    };
    const result = await applyChange(context, { ...how, intent });
    return { ...result, etag: result.pending && policyTagOf({ revision: result.revision, draft }) };
  },
});
