import { z } from "zod";
import { removeDraft, requireDraft } from "../../store/drafts";
import { defineOperation } from "../kit/operation";
import { IDENTIFIED, text } from "../schemas/basics";

export const discardDraft = defineOperation({
  permission: "drafts.write",
  input: z.object({ id: text }),
  output: IDENTIFIED,
  async work({ store: { db } }, { id }) {
    await removeDraft(db, await requireDraft(db, id));
    return { id };
  },
});
