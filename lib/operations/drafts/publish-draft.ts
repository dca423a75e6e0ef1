import { z } from "zod";
import { quote } from "../../base/text/phrases";
import { requireFit } from "../../policy/drafting";
import { removeDraft, requireDraft } from "../../store/drafts";
import { defineOperation } from "../kit/operation";
import { applyChange, CHANGE_OUTPUT, LIVE_CHANGE_INPUT, type Intent } from "../policy/apply-change";
import { text } from "../schemas/basics";

/** Commits a draft, and deletes it in the same transaction. */
export const publishDraft = defineOperation({
  permission: "policy.write",
  input: z.object({ id: text, ...LIVE_CHANGE_INPUT }),
  output: CHANGE_OUTPUT,
  async work(context, { id, ...how }) {
    const draft = await requireDraft(context.store.db, id);
    const intent: Intent = {
      action: "draft.publish",
      note: `Draft ${quote(draft.name)} by ${draft.author}.`,
      asks: () => true,
      plan: ({ engine }) => requireFit(engine.policy, draft.plan, "after the draft did"),
      alongside: (transaction) => removeDraft(transaction, draft),
    };
    return applyChange(context, { ...how, intent });
  },
});
