import { createHash } from "node:crypto";
import { actorOf } from "../auth/accounts";
import { can } from "../auth/rights";
import { orderlyJson } from "../base/json";
import { Refusal } from "../base/refusal";
import { forEachInSteps, type Work } from "../base/work";
import type { Engine } from "../engine/engine";
import { during, inSlices, type Watch } from "../jobs/slices";
import { entityOf, keyOfChange, type Plan } from "../policy/changes";
import { combinePlans } from "../policy/drafting";
import { addedGuards } from "../policy/guards";
import { labelOf } from "../policy/labels";
import type { Policy } from "../policy/model";
import { commit, refuseConflicts, type Commit } from "../store/commit";
import { draftEngine, requireDraft, saveDraft } from "../store/drafts";
import { reviewPlan, some, type ImpactReport, type Some } from "./impact-report";
import { getRuntime } from "./runtime";
import type { Viewer } from "./viewer";

interface Planning {
  engine: Engine;
  /** Absent where the policy is a draft's. */
  liveRevision?: number;
  watch: Watch;
}

/** Any change from the console: a form, a button, an import, an undo or a draft being published. */
export interface Proposal {
  action: string;
  plan(policy: Policy, planning: Planning): Plan | Promise<Plan>;
  /** Asks first even if nobody's access changes. */
  alwaysAsk?: boolean;
  neverAsk?(policy: Policy): boolean;
  /** Changes that were asked for by name, as against those that come with them. */
  isNamed?(change: Plan["changes"][number]): boolean;
  /** In place of the usual commit. */
  commit?(options: Omit<Commit, "plan" | "action">): Promise<{ revision: number }>;
}

export type SubmissionResult =
  | { status: "done"; revision?: number; isEmpty?: boolean }
  | { status: "review"; review: ImpactReport; consequences: Some<string>; token: string; wasOvertaken: boolean };

const needsReview = ({ totals, liftedGuards, addedGuards, newConflicts, brokenTests }: ImpactReport) =>
  Object.values(totals).some(({ users }) => users > 0) ||
  liftedGuards.length + addedGuards.length + newConflicts.total + brokenTests.total > 0;

/** What each entity was before is left out: the token's revision and draft say that. */
function* fingerprintInSteps({ changes }: Plan): Work<string> {
  const hash = createHash("sha256");
  yield* forEachInSteps(
    changes,
    (change) => hash.update(orderlyJson([change.kind, change.after ?? keyOfChange(change)])),
    1,
  );
  return hash.digest("base64url");
}

export function requireMayPropose({ role }: Viewer, query: URLSearchParams): void {
  if (!can(role, query.has("draft") ? "draft" : "change"))
    throw new Refusal("forbidden", `An ${role} may not change the live policy.`);
}

/**
 * Shows what a change would do, and makes it once that is confirmed. The query may hold `draft`, `note`,
 * and as `confirm` the token of a review, which stands for those very changes on that very revision.
 */
export async function propose(
  viewer: Viewer,
  query: URLSearchParams,
  proposal: Proposal,
  watch: Watch,
): Promise<SubmissionResult> {
  const { store } = getRuntime();
  const { db, live } = store;
  const draft = query.has("draft") ? await requireDraft(db, query.get("draft")!) : undefined;
  requireMayPropose(viewer, query);
  await live.catchUp(db);
  const revision = live.revision;
  const engine = await (draft ? draftEngine(store, draft) : live.snapshot());
  const reading = during("reading", watch);
  const plan = await proposal.plan(engine.policy, {
    engine,
    liveRevision: draft ? undefined : revision,
    watch: reading,
  });
  if (plan.changes.length === 0 && !proposal.commit) return { status: "done", isEmpty: true };
  refuseConflicts(engine, plan);

  const token = `${revision}.${draft?.version ?? 0}.${await inSlices(fingerprintInSteps(plan), reading)}`;
  const isConfirmed = query.get("confirm") === token;
  // A draft is reviewed as a whole when it is published, so its edits ask only where they offer a choice.
  const mayAsk = !draft || proposal.alwaysAsk || addedGuards(plan).length > 0;
  if (!isConfirmed && mayAsk && !proposal.neverAsk?.(engine.policy)) {
    const review = await reviewPlan(engine, plan, during("comparing", watch));
    if (proposal.alwaysAsk || query.has("confirm") || needsReview(review)) {
      const unnamed = proposal.isNamed ? plan.changes.filter((change) => !proposal.isNamed!(change)) : [];
      const consequences = unnamed.map(
        (change) =>
          `${!change.after ? "Deletes" : change.before ? "Changes" : "Adds"} ${labelOf(change.kind, entityOf(change))}`,
      );
      return {
        status: "review",
        review,
        consequences: some(consequences, 30),
        token,
        wasOvertaken: query.has("confirm"),
      };
    }
  }
  if (draft) {
    await saveDraft(db, draft, combinePlans(draft.plan, plan));
    return { status: "done" };
  }
  const options = {
    actor: actorOf(viewer),
    note: query.get("note")?.slice(0, 2000),
    liftGuards: isConfirmed,
    expectedRevision: revision,
    // Once it is confirmed it is stored, whether or not the browser stays.
    onProgress: during("storing", watch).onProgress,
  };
  const committed = await (proposal.commit?.(options) ??
    commit(store, { ...options, action: proposal.action, plan: () => plan }));
  return { status: "done", revision: committed.revision };
}
