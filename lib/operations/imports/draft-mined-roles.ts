import { z } from "zod";
import { applyRewrite } from "../../analysis/mining/apply";
import { isRecord } from "../../base/json";
import { Refusal } from "../../base/refusal";
import { diffPolicies } from "../../policy/changes";
import { stepsOfChanges } from "../../policy/steps/steps";
import { insertDraft } from "../../store/drafts";
import { defineOperation } from "../kit/operation";
import { IDENTIFIED, names } from "../schemas/basics";

const INPUT = z.object({
  name: z.string(),
  revision: z.number(),
  replaced: names,
  sections: z.custom<object>(isRecord),
});
export type MinedRolesDraft = z.input<typeof INPUT>;

/** Makes a draft of mined roles as the browser sends them back. They are checked like any imported document. */
export const draftMinedRoles = defineOperation({
  permission: "drafts.write",
  input: INPUT,
  output: IDENTIFIED,
  async work({ store: { db, live }, principal }, { name, revision, ...rewrite }) {
    await live.catchUp(db);
    if (revision !== live.revision)
      throw new Refusal("stale", "The policy has changed since these roles were mined. Mine them again.");
    const { policy } = live.engine;
    const changes = diffPolicies(policy, applyRewrite(policy, rewrite));
    if (changes.length === 0) throw new Refusal("invalid", "The policy has these very roles already.");
    return { id: await insertDraft(db, principal.label, name, stepsOfChanges(changes, revision)) };
  },
});
