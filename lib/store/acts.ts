// An act by someone who is no administrator: it is judged under the log's lock, and may come to a commit.
import { sameData } from "../base/json";
import { Refusal } from "../base/refusal";
import { requireRoomForChangesInSteps } from "../jobs/policy-room";
import { inSlices } from "../jobs/slices";
import type { Plan } from "../policy/changes";
import { planPeriodEdits, type PeriodEdit } from "../policy/edits/periods";
import { commit } from "./commit";
import type { Transaction } from "./database";
import { actUnderLogLock, actUrgently, type Actor } from "./log";
import type { Store } from "./store";

const MOST_ATTEMPTS = 20;
const CHANGED_MEANWHILE = new Error("What the act was worked out from has changed.");

export interface Act<Result> {
  /** What it does to the policy, if anything, and how the log tells of that. */
  revision?: { action: string; note: string; edits: PeriodEdit[] };
  /** Stores its own records. */
  record?(transaction: Transaction): Promise<unknown>;
  result: Result;
}

interface Acting<Result> {
  actor: Actor;
  /** It only takes access away, so it does not wait for a large commit. */
  isUrgent?: boolean;
  /** Throws a refusal, or says what to do. The live engine is up to date while it runs. It may run more than once. */
  workOut(transaction: Transaction, now: number): Promise<Act<Result>>;
}

async function attempt<Result>(store: Store, { actor, isUrgent, workOut }: Acting<Result>): Promise<Result> {
  const { db, live } = store;
  let now = 0;
  let act = await (isUrgent ? actUrgently : actUnderLogLock)(db, actor, async (transaction) => {
    await live.catchUp(transaction);
    now = Date.now();
    const first = await workOut(transaction, now);
    if (!first.revision?.edits.length) await first.record?.(transaction);
    return first;
  });
  const { revision } = act;
  if (!revision?.edits.length) return act.result;

  // A commit takes its own locks, so the act is judged once more inside it, and stored only if it comes to the same.
  await commit(store, {
    actor,
    action: revision.action,
    note: revision.note,
    isQuick: true,
    async plan(policy): Promise<Plan> {
      const plan = planPeriodEdits(policy, revision.edits);
      await inSlices(requireRoomForChangesInSteps(policy, plan.changes));
      return plan;
    },
    async alongside(transaction) {
      act = await workOut(transaction, now);
      if (!sameData(act.revision, revision)) throw CHANGED_MEANWHILE;
      await act.record?.(transaction);
    },
  });
  return act.result;
}

/** The policy's part, the records and their log entries are stored together, or not at all. */
export async function carryOut<Result>(store: Store, acting: Acting<Result>): Promise<Result> {
  for (let attempts = 0; attempts < MOST_ATTEMPTS; attempts++) {
    try {
      return await attempt(store, acting);
    } catch (error) {
      if (error !== CHANGED_MEANWHILE) throw error;
    }
  }
  throw new Refusal("unavailable", "Other changes kept coming first, and nothing was stored. Try again.");
}
