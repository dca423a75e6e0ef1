import { z } from "zod";
import type { Change } from "../../policy/changes";
import { currentStateOf } from "../../policy/drafting";
import { requireDraft, saveDraft } from "../../store/drafts";
import { defineOperation } from "../kit/operation";
import { IDENTIFIED, text, wholeNumber } from "../schemas/basics";

/** Drops one of a draft's changes, or settles its clash by making it start from what is live now. */
export const settleDraftChange = defineOperation({
  permission: "drafts.write",
  input: z.object({ id: text, version: wholeNumber, index: wholeNumber, choice: z.enum(["keep", "drop"]) }),
  output: IDENTIFIED,
  async work({ store: { db, live } }, { id, version, index, choice }) {
    const draft = await requireDraft(db, id);
    await live.catchUp(db);
    const kept = (change: Change) => ({ ...change, before: currentStateOf(live.engine.policy, change) }) as Change;
    const changes = draft.plan.changes
      .map((change, position) => (position === index ? choice === "keep" && kept(change) : change))
      .filter((change) => change !== false)
      .filter(({ before, after }) => before || after);
    // The index means something only in the version that was seen.
    await saveDraft(db, { ...draft, version }, { ...draft.plan, changes });
    return { id };
  },
});
