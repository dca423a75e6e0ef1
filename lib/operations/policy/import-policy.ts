import { z } from "zod";
import { importPlanner } from "../../policy/document/plan-import";
import { isEmptyPolicy } from "../../policy/model";
import type { Source, Syntax } from "../../policy/syntax/source";
import { defineOperation } from "../kit/operation";
import { hasPreconditions, PRECONDITIONS, requirePreconditions } from "../kit/preconditions";
import { inProcess } from "../schemas/basics";
import { applyChange, CHANGE_INPUT, CHANGE_OUTPUT, type Intent } from "./apply-change";
import { policyTagOf } from "./export-policy";

interface DocumentFile {
  bytes: Uint8Array;
  syntax?: Syntax;
  charset?: string;
}

/** Replaces the policy with a document, or merges the document into it. */
export const importPolicy = defineOperation({
  permission: "drafts.write",
  input: z.object({
    /** A large file is parsed in a process of its own. A command has parsed its own. */
    document: inProcess<DocumentFile | Source>(),
    merge: z.boolean().optional().describe("Changes only what the document states."),
    /** There is nothing to lose by loading an example into an empty policy, so nobody is asked about that. */
    isExample: z.boolean().optional(),
    ...PRECONDITIONS,
    ...CHANGE_INPUT,
  }),
  output: CHANGE_OUTPUT,
  async work(context, { document, merge = false, isExample, ...how }) {
    const planOn =
      "bytes" in document
        ? context.documents.planner(document.bytes, { syntax: document.syntax, charset: document.charset, merge })
        : importPlanner(document, merge);
    const { db, live } = context.store;
    await live.catchUp(db);
    const intent: Intent = {
      action: merge ? "policy.merge" : "policy.replace",
      asks: (policy) => !(isExample && isEmptyPolicy(policy)),
      // Whoever names a revision wants no other.
      yieldsToWithdrawals: !hasPreconditions(how),
      askedAt: live.revision,
      summarizes: !how.askFirst,
      plan(basis) {
        requirePreconditions(how, policyTagOf(basis), "policy");
        return planOn(basis.policy, basis.watch);
      },
    };
    const files = "bytes" in document ? [{ name: "", bytes: document.bytes }] : [];
    return context.documents.inTurn(files, () => applyChange(context, { ...how, intent }));
  },
});
