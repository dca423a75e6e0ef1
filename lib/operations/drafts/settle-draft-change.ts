import { z } from "zod";
import { withStepSettled } from "../../policy/steps/revise";
import { draftMovedOn, draftOnLive, requireDraft, saveSettledDraft } from "../../store/drafts";
import { defineOperation } from "../kit/operation";
import { IDENTIFIED, text, wholeNumber } from "../schemas/basics";

/** Drops one of a draft's steps, or keeps it in spite of its clash. */
export const settleDraftChange = defineOperation({
  permission: "drafts.write",
  input: z.object({ id: text, version: wholeNumber, index: wholeNumber, choice: z.enum(["keep", "drop"]) }),
  output: IDENTIFIED,
  async work({ store, principal }, { id, version, index, choice }) {
    const draft = await requireDraft(store, id);
    // The index means something only in the version that was seen.
    if (draft.version !== version) throw draftMovedOn();
    const { fit } = await draftOnLive(store, draft);
    await saveSettledDraft(store.db, draft, withStepSettled(fit, index, choice), principal.label);
    return { id };
  },
});
