import { z } from "zod";
import { Refusal } from "../../base/refusal";
import type { Watch } from "../../jobs/slices";
import type { Plan } from "../../policy/changes";
import { importPlanner, replaceModel } from "../../policy/document/plan-import";
import { findRole, isEmptyPolicy, type Policy } from "../../policy/model";
import type { Source, Syntax } from "../../policy/syntax/source";
import { readGroupRoleNames } from "../../store/directory/groups";
import { defineOperation, type Context } from "../kit/operation";
import { hasPreconditions, PRECONDITIONS, requirePreconditions } from "../kit/preconditions";
import { inProcess } from "../schemas/basics";
import { applyChange, CHANGE_INPUT, CHANGE_OUTPUT, type Intent } from "./apply-change";
import { policyTagOf } from "./export-policy";

interface DocumentFile {
  bytes: Uint8Array;
  syntax?: Syntax;
  charset?: string;
}

type Planner = (policy: Policy, watch: Watch) => Plan | Promise<Plan>;

function plannerOf({ documents }: Context, document: DocumentFile | Source, merge: boolean): Planner {
  if (!("bytes" in document)) return importPlanner(document, merge);
  return documents.planner(document.bytes, { syntax: document.syntax, charset: document.charset, merge });
}

function modelPlannerOf({ documents, store }: Context, document: DocumentFile | Source): Planner {
  return async (policy, watch) => {
    // Read for each plan, since the directory may have made a group since the last.
    const keptGroups = (await readGroupRoleNames(store.db)).filter((name) => findRole(policy, "static", name));
    if (!("bytes" in document)) return replaceModel(policy, document, keptGroups).plan;
    const { bytes, syntax, charset } = document;
    return documents.planner(bytes, { syntax, charset, merge: false, keptGroups })(policy, watch);
  };
}

/** Replaces the policy with a document, or merges the document into it. */
export const importPolicy = defineOperation({
  permission: "drafts.write",
  input: z.object({
    /** A large file is parsed in a process of its own. A command has parsed its own. */
    document: inProcess<DocumentFile | Source>(),
    merge: z.boolean().optional().describe("Changes only what the document states."),
    keepPeople: z
      .boolean()
      .optional()
      .describe(
        "Replaces the model alone. The stored users, objects, members, owners, delegations and directory groups stay.",
      ),
    /** There is nothing to lose by loading an example into an empty policy, so nobody is asked about that. */
    isExample: z.boolean().optional(),
    ...PRECONDITIONS,
    ...CHANGE_INPUT,
  }),
  output: CHANGE_OUTPUT,
  async work(context, { document, merge = false, keepPeople, isExample, ...how }) {
    if (merge && keepPeople)
      throw new Refusal("invalid", "Choose between merging and keeping the people. A merge removes nobody anyway.");
    const planOn = keepPeople ? modelPlannerOf(context, document) : plannerOf(context, document, merge);
    const { db, live } = context.store;
    await live.catchUp(db);
    const intent: Intent = {
      action: merge ? "policy.merge" : "policy.replace",
      note: keepPeople ? "Replaced the model alone." : undefined,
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
