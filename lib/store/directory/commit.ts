import { setTimeout as sleep } from "node:timers/promises";
import { Refusal } from "../../base/refusal";
import { requireRoomForChangesInSteps } from "../../jobs/policy-room";
import { inSlices } from "../../jobs/slices";
import type { Plan } from "../../policy/changes";
import type { Policy } from "../../policy/model";
import { commit } from "../commit";
import type { Transaction } from "../database";
import { appendToLog, type Actor } from "../log";
import type { Store } from "../store";

const MOST_ATTEMPTS = 30;
const LONGEST_PAUSE = 20;

/** Thrown where what a write was worked out from has changed. The write is then worked out again. */
export const OVERTAKEN = new Error("The directory's record has changed.");

/** One change that the directory asked for. */
export interface DirectoryWrite {
  action: string;
  note: string;
  /** Even with nothing to change in the policy, it does not wait for a large commit. */
  isUrgent?: boolean;
  plan(policy: Policy): Plan;
  /** Whether the records that it was worked out from are still as they were. It is asked under the log's lock. */
  isCurrent(transaction: Transaction): Promise<boolean>;
  /** Stores the directory's own record. It is given the new revision, if the policy changed. */
  record?(transaction: Transaction, revision: number | undefined): Promise<unknown>;
}

async function commitOnce(store: Store, actor: Actor, write: DirectoryWrite): Promise<void> {
  const { action, note } = write;
  await commit(store, {
    actor,
    action,
    note,
    isQuick: true,
    waitsIfEmpty: !write.isUrgent,
    async plan(policy) {
      const plan = write.plan(policy);
      await inSlices(requireRoomForChangesInSteps(policy, plan.changes));
      return plan;
    },
    async alongside(transaction) {
      if (!(await write.isCurrent(transaction))) throw OVERTAKEN;
    },
    async afterwards(transaction, revision) {
      await write.record?.(transaction, revision);
      if (revision === undefined) await appendToLog(transaction, { actor, action, note });
    },
  });
}

/** Commits the policy's part, the record and the log entry together. With nothing to write, nothing is logged. */
export async function commitForDirectory(
  store: Store,
  actor: Actor,
  workOut: () => Promise<DirectoryWrite | undefined>,
): Promise<void> {
  for (let attempts = 0; attempts < MOST_ATTEMPTS; attempts++) {
    try {
      const write = await workOut();
      if (write) await commitOnce(store, actor, write);
      return;
    } catch (error) {
      if (error !== OVERTAKEN) throw error;
    }
    // Two servers that retry in step would keep overtaking each other.
    await sleep(Math.random() * Math.min(attempts, LONGEST_PAUSE));
  }
  throw new Refusal("unavailable", "Other changes to this resource kept coming first. Send it again.");
}
