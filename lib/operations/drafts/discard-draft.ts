import { z } from "zod";
import { can } from "../../auth/permissions";
import type { Principal } from "../../auth/principal";
import { Refusal } from "../../base/refusal";
import { count } from "../../base/text/phrases";
import { draftInWords, draftTagOf, removeDraft, requireDraft, type Draft } from "../../store/drafts";
import { actUnderLogLock, appendToLog } from "../../store/log";
import { defineOperation } from "../kit/operation";
import { PRECONDITIONS, requirePreconditions } from "../kit/preconditions";
import { IDENTIFIED, text } from "../schemas/basics";

export function mayDiscard(principal: Principal, { author }: Pick<Draft, "author">): boolean {
  return can(principal, "policy.write") || (can(principal, "drafts.write") && principal.label === author);
}

/** Only its creator or an administrator may. The log says who did. */
export const discardDraft = defineOperation({
  permission: "drafts.write",
  input: z.object({ id: text, ...PRECONDITIONS }),
  output: IDENTIFIED,
  async work({ store, principal, actor }, { id, ...preconditions }) {
    const draft = await requireDraft(store, id);
    if (!mayDiscard(principal, draft))
      throw new Refusal(
        "forbidden",
        `Only ${draft.author}, who started this draft, or an administrator may discard it.`,
      );
    requirePreconditions(preconditions, draftTagOf(draft), "draft");
    await actUnderLogLock(store.db, actor, async (transaction) => {
      await removeDraft(transaction, draft);
      const note = `${draftInWords(draft)} It had ${count(draft.steps.length, "change")}.`;
      await appendToLog(transaction, { actor, action: "draft.discard", note });
    });
    return { id };
  },
});
