import { sameData } from "../base/json";
import { count, messageOf } from "../base/text/phrases";
import { toStorable } from "../base/text/unicode";
import { filterInSteps } from "../base/work";
import { cancellation, inSlices, type Watch } from "../jobs/slices";
import { Turns } from "../jobs/turns";
import { applyChangesInSteps, diffPoliciesInSteps, entityOf, keyOfChange, type Change } from "../policy/changes";
import { labelOf } from "../policy/labels";
import { emptyPolicy } from "../policy/model";
import { atOneMoment, type Database, type Transaction } from "./database";
import type { LogEntry } from "./generated/client";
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

/** Each verification holds a connection and a copy of the policy for as long as it takes, so they take turns. */
const turns = new Turns(1);

/** The list is outside the hash. It is written only for a revision that has renames, whose note then ends with them. */
function renamesMatchNote(entry: LogEntry): boolean {
  if (entry.renames === null) return true;
  try {
    const words = toStorable(renamesInWords(listedRenamesOf(entry)));
    return entry.revision !== null && words !== "" && (entry.note ?? "").endsWith(words);
  } catch {
    return false;
  }
}

/** Walking the chain does not meet a row that is before its start, belongs to no entry, or repeats a number. */
async function findUnaccountedRows(
  transaction: Transaction,
  checked: { entries: number; changes: number },
): Promise<Verification["problem"]> {
  const outside = { OR: [{ sequence: { lt: 1 } }, { sequence: { gt: checked.entries } }] };
  const first = { where: outside, select: { sequence: true }, orderBy: { sequence: "asc" } } as const;
  const entry = await transaction.logEntry.findFirst(first);
  if (entry) return { ...entry, message: `Entry ${entry.sequence} is outside the chain, which starts at 1.` };
  const change = await transaction.logChange.findFirst(first);
  if (change)
    return { ...change, message: `There are changes of entry ${change.sequence}, which the log does not have.` };
  const rows = (await transaction.logEntry.count()) + (await transaction.logChange.count());
  const unaccounted = rows - checked.entries - checked.changes;
  return unaccounted === 0 ? undefined : { message: `The log has ${count(unaccounted, "row")} outside the chain.` };
}

/**
 * Checks the hash chain, and that replaying the log gives what the tables hold.
 * A head hash noted earlier must still be in the chain, which shows a log that was cut off or rewritten.
 */
export function verifyLog(db: Database, earlierHead?: string, watch: Watch = {}): Promise<Verification> {
  return turns.take(() => atOneMoment(db, (transaction) => verifyIn(transaction, earlierHead, watch)));
}

async function verifyIn(
  transaction: Transaction,
  earlierHead: string | undefined,
  { signal, onProgress }: Watch,
): Promise<Verification> {
  const state = { entries: 0, revision: 0, headHash: GENESIS_HASH };
  const failed = (message: string, sequence?: number) => ({ ok: false, ...state, problem: { sequence, message } });
  const replayed = emptyPolicy();
  const snapshots = new Set(
    (await transaction.snapshot.findMany({ select: { revision: true } })).map(({ revision }) => revision),
  );
  let hasEarlierHead = earlierHead === undefined || earlierHead === GENESIS_HASH;
  let checkedChanges = 0;

  const total = await transaction.logEntry.count();
  for await (const entry of readLog(transaction)) {
    if (signal?.aborted) throw cancellation();
    onProgress?.(state.entries / total);
    const sequence = state.entries + 1;
    const bad = (what: string) => failed(`Entry ${sequence} ${what}.`, sequence);
    if (entry.sequence < sequence) return failed(`Entry ${entry.sequence} is there twice.`, entry.sequence);
    if (entry.sequence !== sequence) return bad("is missing");
    if (entry.previousHash !== state.headHash) return bad("does not follow from the one before it");
    if (entry.hash !== (await inSlices(hashEntryInSteps(entry, entry.changes))))
      return bad("does not match its hash: it was altered");
    // The hash covers the order of the changes, and not their numbers.
    if (entry.changes.some(({ position }, index) => position !== index)) return bad("has misnumbered changes");
    if (!renamesMatchNote(entry)) return bad("lists renames that its note does not");
    if (entry.revision !== null) {
      if (entry.revision !== state.revision + 1)
        return bad(`has revision ${entry.revision}, not ${state.revision + 1}`);
      try {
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
    checkedChanges += entry.changes.length;
    hasEarlierHead ||= entry.hash === earlierHead;
    Object.assign(state, { entries: sequence, headHash: entry.hash });
  }
  const stray = await findUnaccountedRows(transaction, { entries: state.entries, changes: checkedChanges });
  if (stray) return failed(stray.message, stray.sequence);
  if (!hasEarlierHead) return failed("The head hash that you gave is not in the log: it was cut off or rewritten.");

  if (snapshots.size > 0)
    return failed(`There is a snapshot of revision ${[...snapshots][0]}, which the log does not have.`);
  const stored = await readPolicyTables(transaction).catch(messageOf);
  if (typeof stored === "string") return failed(`The tables hold no valid policy (${stored}).`);
  const [difference] = await inSlices(diffPoliciesInSteps(replayed, stored));
  if (difference)
    return failed(`The tables differ from the log, first in ${labelOf(difference.kind, entityOf(difference))}.`);
  return { ok: true, ...state };
}
