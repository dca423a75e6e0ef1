import { z } from "zod";
import { Refusal } from "../../base/refusal";
import { quote } from "../../base/text/phrases";
import { invertChanges, type Plan } from "../../policy/changes";
import type { Policy } from "../../policy/model";
import { idsLeftBehind } from "../../policy/renames/left-behind";
import { holdersInWords } from "../../policy/renames/name-uses";
import { inverseOf } from "../../policy/renames/rename";
import { requireFit } from "../../policy/steps/fit";
import { stepsOfChanges, stepsOfPlan, type PlanStep } from "../../policy/steps/steps";
import { findEntry, type LogEntry } from "../../store/history";
import { findUndoOf, fitSteps, undoNoteFor } from "../../store/later-revisions";
import { readRenamesAt } from "../../store/logged-renames";
import { engineAt } from "../../store/past";
import { readPolicyChanges } from "../../store/read-log";
import type { Store } from "../../store/store";
import { refuseEnablingLeavers, refuseRefillingGroups, withUnlinkedNotice } from "../directory/later-word";
import { found, numberInName } from "../kit/look-up";
import { defineOperation } from "../kit/operation";
import { PRECONDITIONS, requirePreconditions } from "../kit/preconditions";
import { applyChange, CHANGE_OUTPUT, LIVE_CHANGE_INPUT, type Basis, type Intent } from "../policy/apply-change";
import { policyTagOf } from "../policy/export-policy";
import { refuseReopeningTasks } from "../requests/grant-notices";
import { refuseReversingReviews } from "../reviews/later-revocations";
import { text } from "../schemas/basics";

const REMEDY = "Make the change by hand, as far as it is still wanted.";

/** Release 0.1.0 logged these without their renames. */
const MAY_HIDE_RENAMES = ["draft.publish", "policy.undo"];

async function stepsUndoing(store: Store, entry: LogEntry, revision: number): Promise<PlanStep[]> {
  const changes = invertChanges(await readPolicyChanges(store.db, entry.sequence));
  const renames = (await readRenamesAt(store.db, revision)).map(inverseOf).reverse();
  if (renames.length === 0) return stepsOfChanges(changes, revision);
  return stepsOfPlan((await engineAt(store, revision)).policy, { changes, renames }, revision);
}

/** Where one user goes and another comes, that may be a rename, which a value stored since would not follow. */
function refuseHiddenRename(policy: Policy, plan: Plan): void {
  if (plan.renames?.length || !plan.changes.some(({ kind, before }) => kind === "user" && !before)) return;
  const [left] = idsLeftBehind(policy, plan);
  if (!left) return;
  const [id, holders] = left;
  throw new Refusal(
    "clash",
    `This may undo a rename, and ${quote(id)} would stay in ${holdersInWords(holders)}. Rename the user by hand.`,
  );
}

/** Undoes one revision, as a new change. It follows what has happened since, exactly, or is refused. */
export const undoRevision = defineOperation({
  permission: "policy.write",
  input: z.object({ revision: text, ...PRECONDITIONS, ...LIVE_CHANGE_INPUT }),
  output: CHANGE_OUTPUT,
  async work(context, { revision: named, ...how }) {
    const { store } = context;
    const revision = numberInName(named);
    const entry = found(await findEntry(store.db, { revision }), "revision", named);
    const steps = await stepsUndoing(store, entry, revision);
    const undoneIn = await findUndoOf(store.db, revision);
    const remedy = undoneIn === undefined ? REMEDY : `This revision was already undone, in revision ${undoneIn}.`;
    async function plan(basis: Basis): Promise<Plan> {
      const { policy } = basis;
      requirePreconditions(how, policyTagOf(basis), "policy");
      const fitted = requireFit(await fitSteps(store.db, steps, policy, basis.revision), remedy);
      if (MAY_HIDE_RENAMES.includes(entry.action) && basis.revision > revision) refuseHiddenRename(policy, fitted);
      // Whoever undoes the directory's own act is overruling just that.
      if (!entry.action.startsWith("directory.")) {
        await refuseEnablingLeavers(store.db, policy, fitted, REMEDY);
        await refuseRefillingGroups(store.db, fitted);
      }
      await refuseReopeningTasks(store.db, fitted);
      await refuseReversingReviews(store.db, revision, REMEDY);
      // Giving back a single assignment is an assignment, and is held to the constraints like one.
      return withUnlinkedNotice(store.db, {
        ...fitted,
        refuseConflicts: /^(membership|delegation|grant|owner|review)\./.test(entry.action),
      });
    }
    const intent: Intent = { action: "policy.undo", note: undoNoteFor(revision), asks: () => true, plan };
    return applyChange(context, { ...how, intent });
  },
});
