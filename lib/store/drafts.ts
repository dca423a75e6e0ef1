import { randomUUID } from "node:crypto";
import { LruCache } from "../base/collections";
import { invalidField, Refusal } from "../base/refusal";
import { isStorable } from "../base/text/unicode";
import { inSlices } from "../jobs/slices";
import type { Plan } from "../policy/changes";
import { fitPlan } from "../policy/drafting";
import type { Transaction } from "./database";
import type { Draft as DraftRow } from "./generated/client";
import type { Store } from "./store";

export type Draft = Omit<DraftRow, "plan"> & { plan: Plan };

const LONGEST_NAME = 120;

export async function requireDraft(db: Transaction, id: string): Promise<Draft> {
  const row = await db.draft.findUnique({ where: { id } });
  if (!row) throw new Refusal("not_found", "That draft has been published or discarded.");
  return { ...row, plan: JSON.parse(row.plan) };
}

export async function insertDraft(
  db: Transaction,
  author: string,
  name: string,
  plan: Plan = { changes: [] },
): Promise<string> {
  if (name.trim() === "" || name.length > LONGEST_NAME || !isStorable(name)) {
    throw invalidField("name", `Give the draft a name, of ${LONGEST_NAME} characters at most.`);
  }
  const id = randomUUID();
  await db.draft.create({
    data: { id, name: name.trim(), author, updatedAt: new Date(), version: 1, plan: JSON.stringify(plan) },
  });
  return id;
}

const draftMovedOn = () =>
  new Refusal("stale", "Someone has just changed this draft. Look at it again, then try once more.");

export async function saveDraft(db: Transaction, { id, version }: Draft, plan: Plan): Promise<void> {
  const data = { plan: JSON.stringify(plan), version: version + 1, updatedAt: new Date() };
  if ((await db.draft.updateMany({ where: { id, version }, data })).count === 0) throw draftMovedOn();
}

export function readDrafts(db: Transaction) {
  return db.draft.findMany({ omit: { plan: true }, orderBy: { updatedAt: "desc" } });
}

/** Only this very version of it. */
export async function removeDraft(db: Transaction, { id, version }: Draft): Promise<void> {
  if ((await db.draft.deleteMany({ where: { id, version } })).count === 0) throw draftMovedOn();
}

/** The latest policy with a draft's changes on top. The engine is absent if they no longer fit. */
export function draftOnLive({ live: { engine, revision } }: Store, draft: Draft) {
  const opened = engine.memo("drafts", () => new LruCache<string, ReturnType<typeof open>>(3));
  async function open() {
    const fit = fitPlan(engine.policy, draft.plan);
    return { ...fit, revision, engine: fit.plan && (await inSlices(engine.forkInSteps(fit.plan.changes))) };
  }
  const key = `${draft.id} ${draft.version}`;
  return opened.get(key) ?? opened.set(key, open());
}

export async function requireDraftOnLive(store: Store, draft: Draft) {
  const { engine, ...fit } = await draftOnLive(store, draft);
  if (!engine) throw new Refusal("clash", "This draft no longer fits the policy. Open it from Drafts to mend it.");
  return { ...fit, engine };
}
