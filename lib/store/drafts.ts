import { randomUUID } from "node:crypto";
import { LruCache } from "../base/collections";
import { Refusal } from "../base/refusal";
import { joinFew, quote } from "../base/text/phrases";
import { isStorable } from "../base/text/unicode";
import type { Engine } from "../engine/engine";
import { inSlices } from "../jobs/slices";
import { entityOf, type Change, type Plan } from "../policy/changes";
import { fitPlan } from "../policy/drafting";
import { labelOf } from "../policy/labels";
import type { Policy } from "../policy/model";
import { commit, type Commit, type Committed } from "./commit";
import type { Transaction } from "./database";
import type { Draft as DraftRow } from "./generated/client";
import type { Store } from "./store";

export type Draft = Omit<DraftRow, "plan"> & { plan: Plan };

const LONGEST_NAME = 120;

export async function findDraft(db: Transaction, id: string): Promise<Draft | undefined> {
  const row = isStorable(id) ? await db.draft.findUnique({ where: { id } }) : null;
  return row ? { ...row, plan: JSON.parse(row.plan) } : undefined;
}

export async function requireDraft(db: Transaction, id: string): Promise<Draft> {
  const draft = await findDraft(db, id);
  if (!draft) throw new Refusal("not_found", "This draft has been published or discarded.");
  return draft;
}

export async function createDraft(
  db: Transaction,
  author: string,
  name: string,
  plan: Plan = { changes: [] },
): Promise<string> {
  if (name.trim() === "" || name.length > LONGEST_NAME || !isStorable(name)) {
    throw new Refusal("invalid", `Give the draft a name, of ${LONGEST_NAME} characters at most.`, { field: "name" });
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

export function listDrafts(db: Transaction) {
  return db.draft.findMany({ omit: { plan: true }, orderBy: { updatedAt: "desc" } });
}

/** Replaces one of the changes of this very version, or drops it. */
export async function reviseDraftChange(
  db: Transaction,
  id: string,
  version: number,
  index: number,
  revise: (change: Change) => Change | undefined,
) {
  const draft = await requireDraft(db, id);
  if (draft.version !== version) throw draftMovedOn();
  const changes = draft.plan.changes.flatMap((change, position) =>
    position === index ? (revise(change) ?? []) : change,
  );
  await saveDraft(db, draft, { ...draft.plan, changes: changes.filter(({ before, after }) => before || after) });
}

/** The plan as it would be committed. Refuses one that would overwrite a later change, or that no longer fits. */
export function requireFit(policy: Policy, plan: Plan, since: string): Plan {
  const fit = fitPlan(policy, plan);
  const clashing = fit.clashes.map((change) => labelOf(change.kind, entityOf(change)));
  if (clashing.length > 0)
    throw new Refusal("clash", `The policy has moved on: ${joinFew(clashing)} changed ${since}.`);
  if (!fit.plan)
    throw new Refusal(
      "clash",
      `The policy has moved on, and this no longer fits it. ${fit.problems.slice(0, 3).join(" ")}`,
    );
  return fit.plan;
}

/** Commits the version that was reviewed, and deletes the draft in the same transaction. */
export function publishDraft(store: Store, draft: Draft, options: Omit<Commit, "plan" | "action">): Promise<Committed> {
  return commit(store, {
    ...options,
    action: "draft.publish",
    note: [`Draft ${quote(draft.name)} by ${draft.author}.`, options.note].filter(Boolean).join(" "),
    async plan(policy, transaction) {
      if ((await transaction.draft.deleteMany({ where: { id: draft.id, version: draft.version } })).count === 0)
        throw draftMovedOn();
      return requireFit(policy, draft.plan, "after the draft did");
    },
  });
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

export async function draftEngine(store: Store, draft: Draft): Promise<Engine> {
  const { engine } = await draftOnLive(store, draft);
  if (!engine) throw new Refusal("clash", "This draft no longer fits the policy. Open it from Drafts to mend it.");
  return engine;
}
