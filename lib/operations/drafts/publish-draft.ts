import { z } from "zod";
import { requireFit } from "../../policy/steps/fit";
import { draftInWords, draftTagOf, removeDraft, requireDraft } from "../../store/drafts";
import { fitSteps } from "../../store/later-revisions";
import { defineOperation } from "../kit/operation";
import { PRECONDITIONS, requirePreconditions } from "../kit/preconditions";
import { applyChange, CHANGE_OUTPUT, LIVE_CHANGE_INPUT, type Intent } from "../policy/apply-change";
import { text } from "../schemas/basics";

const REMEDY = "Keep or drop each change that clashes on the draft's page, or discard the draft.";

/** Commits a draft, and deletes it in the same transaction. */
export const publishDraft = defineOperation({
  permission: "policy.write",
  input: z.object({ id: text, ...PRECONDITIONS, ...LIVE_CHANGE_INPUT }),
  output: CHANGE_OUTPUT,
  async work(context, { id, ...how }) {
    const { store } = context;
    const draft = await requireDraft(store, id);
    const etag = draftTagOf(draft);
    requirePreconditions(how, etag, "draft");
    const intent: Intent = {
      action: "draft.publish",
      note: draftInWords(draft),
      asks: () => true,
      plan: async ({ engine, revision }) =>
        requireFit(await fitSteps(store.db, draft.steps, engine.policy, revision), REMEDY),
      alongside: (transaction) => removeDraft(transaction, draft),
    };
    const result = await applyChange(context, { ...how, intent });
    return { ...result, etag: result.pending && etag };
  },
});
