import { randomUUID } from "node:crypto";
import { sameData } from "../base/json";
import { invalidField, Refusal } from "../base/refusal";
import { joinWords, quote } from "../base/text/phrases";
import { isStorable } from "../base/text/unicode";
import { Engine } from "../engine/engine";
import { makeRoom, tooLittleMemory, withinHeapInSteps } from "../jobs/heap";
import { inSlices } from "../jobs/slices";
import { keyOfChange, type Plan } from "../policy/changes";
import { existsAt } from "../policy/renames/make-rename";
import { addressOf } from "../policy/renames/rename";
import type { Fit } from "../policy/steps/fit";
import { stepsOfChanges, stepsOfPlan, type PlanStep } from "../policy/steps/steps";
import { PATIENT, type Database, type Transaction } from "./database";
import { requireDraftWithinLimits, requirePlaceForDraft } from "./draft-limits";
import { EngineCache } from "./engine-cache";
import type { Draft as DraftRow } from "./generated/client";
import { fitSteps } from "./later-revisions";
import { engineAt, revisionAt } from "./past";
import type { Store } from "./store";

export type Draft = Omit<DraftRow, "plan"> & { steps: PlanStep[] };

const LONGEST_NAME = 120;
const HEAP_FOR_A_STORED_BYTE = 3;

export const draftTagOf = ({ version }: Pick<Draft, "version">) => `v${version}`;

/**
 * Release 0.1.0 stored one plan, with nothing of when each change was made. They count from the draft's last edit.
 * One that was out of date by then cannot be traced, so it is taken exactly as it stands.
 */
async function stepsOfOldPlan(store: Store, plan: Plan, updatedAt: Date): Promise<PlanStep[]> {
  const since = await revisionAt(store.db, updatedAt.getTime());
  if (!plan.renames?.length) return stepsOfChanges(plan.changes, since);
  const { policy } = await engineAt(store, since);
  const wasCurrent = plan.changes.every((change) =>
    sameData(policy[change.kind].get(keyOfChange(change)) ?? null, change.before),
  );
  const reusesAName = plan.renames.some((rename) => existsAt(policy, addressOf(rename, rename.to)));
  if (!wasCurrent || reusesAName) return stepsOfChanges(plan.changes, since);
  return stepsOfPlan(policy, plan, since, { keepsFollowers: true }).map((step) => ({ ...step, doubts: undefined }));
}

export async function requireDraft(store: Store, id: string): Promise<Draft> {
  const row = await store.db.draft.findUnique({ where: { id } });
  if (!row) throw new Refusal("not_found", "That draft has been published or discarded.");
  const { plan, ...details } = row;
  if (!makeRoom(plan.length * HEAP_FOR_A_STORED_BYTE))
    throw tooLittleMemory("this draft just now", "Try again shortly.");
  const stored: { steps: PlanStep[] } | Plan = JSON.parse(plan);
  return { ...details, steps: "steps" in stored ? stored.steps : await stepsOfOldPlan(store, stored, row.updatedAt) };
}

export async function insertDraft(db: Database, author: string, name: string, steps: PlanStep[] = []): Promise<string> {
  if (name.trim() === "" || name.length > LONGEST_NAME || !isStorable(name))
    throw invalidField("name", `Give the draft a name, of ${LONGEST_NAME} characters at most.`);
  requireDraftWithinLimits(steps);
  const id = randomUUID();
  const editors = steps.length > 0 ? [author] : [];
  const content = { updatedAt: new Date(), version: 1, plan: JSON.stringify({ steps }) };
  await db.$transaction(async (transaction) => {
    await requirePlaceForDraft(transaction, author);
    await transaction.draft.create({ data: { id, name: name.trim(), author, editors, ...content } });
  }, PATIENT);
  return id;
}

export const draftMovedOn = () =>
  new Refusal("stale", "Someone has just changed this draft. Look at it again, then try once more.");

/** Only over this very version of it, and within the limits on its size. */
export async function saveDraft(db: Transaction, draft: Draft, steps: PlanStep[], editor: string): Promise<void> {
  requireDraftWithinLimits(steps, draft.steps);
  await saveSettledDraft(db, draft, steps, editor);
}

/** Settling a clash adds no step, and must be possible in a draft of any size. */
export async function saveSettledDraft(
  db: Transaction,
  draft: Draft,
  steps: PlanStep[],
  editor: string,
): Promise<void> {
  const { id, version } = draft;
  const editors = [...new Set([...draft.editors, editor])];
  const data = { plan: JSON.stringify({ steps }), version: version + 1, updatedAt: new Date(), editors };
  if ((await db.draft.updateMany({ where: { id, version }, data })).count === 0) throw draftMovedOn();
}

export function readDrafts(db: Transaction) {
  return db.draft.findMany({ omit: { plan: true }, orderBy: { updatedAt: "desc" } });
}

/** Only this very version of it. */
export async function removeDraft(db: Transaction, { id, version }: Draft): Promise<void> {
  if ((await db.draft.deleteMany({ where: { id, version } })).count === 0) throw draftMovedOn();
}

/** For the log: whose it is, and everyone else who has had a hand in it. */
export function draftInWords({ name, author, editors }: Draft): string {
  const others = editors.filter((editor) => editor !== author);
  return `Draft ${quote(name)} by ${author}.${others.length > 0 ? ` Also edited by ${joinWords(others)}.` : ""}`;
}

export interface DraftOnLive {
  fit: Fit;
  revision: number;
  /** The latest policy with the draft on top. Absent where the result would be no valid policy. */
  engine?: Engine;
}

export async function draftOnLive({ db, live }: Store, draft: Draft): Promise<DraftOnLive> {
  await live.catchUp(db);
  const { revision } = live;
  const snapshot = live.snapshot();
  async function open(): Promise<DraftOnLive> {
    const base = await snapshot;
    const fit = await fitSteps(db, draft.steps, base.policy, revision);
    if (!fit.plan) return { fit, revision };
    const engine = await inSlices(withinHeapInSteps(base.forkInSteps(fit.plan.changes), "opening this draft"));
    return { fit, revision, engine };
  }
  const opened = live.engine.memo("drafts", () => new EngineCache<string, DraftOnLive>());
  return opened.open(`${draft.id} ${draft.version}`, open);
}

export async function requireDraftOnLive(store: Store, draft: Draft): Promise<Required<DraftOnLive>> {
  const { engine, fit, revision } = await draftOnLive(store, draft);
  if (engine) return { engine, fit, revision };
  const remedy = "Open it from Drafts, and drop the changes that cause this.";
  throw new Refusal("clash", `This draft no longer fits the policy. ${fit.problems.slice(0, 3).join(" ")} ${remedy}`);
}
