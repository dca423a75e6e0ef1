import { sameData } from "../base/json";
import { messageOf } from "../base/text/phrases";
import { toStorable } from "../base/text/unicode";
import { filterInSteps } from "../base/work";
import { cancellation, inSlices, type Watch } from "../jobs/slices";
import { applyChangesInSteps, diffPoliciesInSteps, entityOf, keyOfChange, type Change } from "../policy/changes";
import { labelOf } from "../policy/labels";
import { emptyPolicy } from "../policy/model";
import { atOneMoment, type Database } from "./database";
import { GENESIS_HASH, hashEntryInSteps } from "./log";
import { listedRenamesOf, renamesInWords } from "./logged-renames";
import { policyChangesOf, readLog } from "./read-log";
import { snapshotEquals } from "./snapshots";
import { readPolicyTables } from "./tables/read";

export interface Verification {
  ok: boolean;
  entries: number;
  revision: number;
  headHash: string;
  problem?: { sequence?: number; message: string };
}

/**
 * Checks the hash chain, and that replaying the log gives what the tables hold.
 * A head hash noted earlier must still be in the chain, which shows a log that was cut off or rewritten.
 */
export function verifyLog(
  db: Database,
  earlierHead?: string,
  { signal, onProgress }: Watch = {},
): Promise<Verification> {
  return atOneMoment(db, async (transaction) => {
    const state = { entries: 0, revision: 0, headHash: GENESIS_HASH };
    const failed = (message: string, sequence?: number) => ({ ok: false, ...state, problem: { sequence, message } });
    const replayed = emptyPolicy();
    const snapshots = new Set(
      (await transaction.snapshot.findMany({ select: { revision: true } })).map(({ revision }) => revision),
    );
    let hasEarlierHead = earlierHead === undefined || earlierHead === GENESIS_HASH;

    const total = await transaction.logEntry.count();
    for await (const entry of readLog(transaction)) {
      if (signal?.aborted) throw cancellation();
      onProgress?.(state.entries / total);
      const sequence = state.entries + 1;
      const bad = (what: string) => failed(`Entry ${sequence} ${what}.`, sequence);
      if (entry.sequence !== sequence) return bad("is missing");
      if (entry.previousHash !== state.headHash) return bad("does not follow from the one before it");
      if (entry.hash !== (await inSlices(hashEntryInSteps(entry, entry.changes))))
        return bad("does not match its hash: it was altered");
      if (entry.revision !== null) {
        if (entry.revision !== state.revision + 1)
          return bad(`has revision ${entry.revision}, not ${state.revision + 1}`);
        try {
          if (!(entry.note ?? "").endsWith(toStorable(renamesInWords(listedRenamesOf(entry)))))
            return bad("lists renames that its note does not");
          const changes = await policyChangesOf(entry.changes);
          const isAstray = (change: Change) =>
            !sameData(replayed[change.kind].get(keyOfChange(change)) ?? null, change.before);
          if ((await inSlices(filterInSteps(changes, isAstray))).length > 0)
            return bad("changes something from a state that it never had");
          await inSlices(applyChangesInSteps(replayed, changes));
        } catch (error) {
          return bad(`cannot be replayed (${messageOf(error)})`);
        }
        state.revision = entry.revision;
        if (snapshots.delete(entry.revision) && !(await snapshotEquals(transaction, entry.revision, replayed)))
          return bad("differs from its snapshot");
      }
      hasEarlierHead ||= entry.hash === earlierHead;
      Object.assign(state, { entries: sequence, headHash: entry.hash });
    }
    if (!hasEarlierHead) return failed("The head hash that you gave is not in the log: it was cut off or rewritten.");

    if (snapshots.size > 0)
      return failed(`There is a snapshot of revision ${[...snapshots][0]}, which the log does not have.`);
    const stored = await readPolicyTables(transaction).catch(messageOf);
    if (typeof stored === "string") return failed(`The tables hold no valid policy (${stored}).`);
    const [difference] = await inSlices(diffPoliciesInSteps(replayed, stored));
    if (difference)
      return failed(`The tables differ from the log, first in ${labelOf(difference.kind, entityOf(difference))}.`);
    return { ok: true, ...state };
  });
}
