import { createHash } from "node:crypto";
import { chunksOf } from "../base/collections";
import { toStorable } from "../base/text/unicode";
import { forEachInSteps, type Work } from "../base/work";
import { inSlices } from "../jobs/slices";
import { entityOf, type Change } from "../policy/changes";
import { keyPartsOf } from "../policy/model";
import type { Rename } from "../policy/renames/rename";
import type { Database, Transaction } from "./database";
import type { LogChange, LogEntry } from "./generated/client";
import { lockLog, urgently, withLogLock } from "./locks";
import { insertRows, stoppable } from "./tables/bulk";

export const GENESIS_HASH = "0".repeat(64);

const CHANGES_A_BATCH = 250;

export interface Actor {
  /** As the log shows it: an email address, a key's name, or "command line". */
  label: string;
  /** Throws unless the actor still has the right, judged inside the transaction that writes. */
  confirm?(transaction: Transaction): Promise<void>;
}

export type LoggedChange = Pick<LogChange, "kind" | "key" | "before" | "after">;

export function loggedChange(kind: string, key: string[], before: object | null, after: object | null): LoggedChange {
  return { kind, key, before: before && JSON.stringify(before), after: after && JSON.stringify(after) };
}

/** Each is written out when it is read, so a large commit never holds all that text. */
export const loggedPolicyChanges = (changes: readonly Change[]): Iterable<LoggedChange> => ({
  *[Symbol.iterator]() {
    for (const change of changes)
      yield loggedChange(change.kind, keyPartsOf(change.kind, entityOf(change)), change.before, change.after);
  },
});

export function policyChangeOf({ kind, before, after }: LoggedChange): Change {
  return { kind, before: before && JSON.parse(before), after: after && JSON.parse(after) } as Change;
}

/** SHA-256 over lines of JSON: one for the entry, then one for each of its changes. */
export function* hashEntryInSteps(
  entry: Omit<LogEntry, "hash" | "renames">,
  changes: Iterable<LoggedChange>,
): Work<string> {
  const { previousHash, sequence, revision, at, actor, action, note } = entry;
  const hash = createHash("sha256");
  hash.update(`${JSON.stringify([previousHash, sequence, revision, at.toISOString(), actor, action, note])}\n`);
  yield* forEachInSteps(changes, ({ kind, key, before, after }) =>
    hash.update(`${JSON.stringify([kind, key, before, after])}\n`),
  );
  return hash.digest("hex");
}

/** A transaction that may append to the log, for someone whose permission must still hold once the lock is had. */
export function actUnderLogLock<Result>(
  db: Database,
  actor: Actor,
  work: (transaction: Transaction) => Promise<Result>,
): Promise<Result> {
  return withLogLock(db, async (transaction) => {
    await actor.confirm?.(transaction);
    return work(transaction);
  });
}

/** The same for taking access away, which never waits for a long commit. */
export function actUrgently<Result>(
  db: Database,
  actor: Actor,
  work: (transaction: Transaction) => Promise<Result>,
): Promise<Result> {
  return urgently(db, async (transaction) => {
    await lockLog(transaction);
    await actor.confirm?.(transaction);
    return work(transaction);
  });
}

export interface NewEntry {
  actor: Actor;
  action: string;
  note?: string;
  revision?: number;
  renames?: readonly Rename[];
  /** They are gone through twice. */
  changes?: Iterable<LoggedChange>;
  signal?: AbortSignal;
  onWritten?(changes: number): void;
}

/** Call it under the log's lock. Gives the hash of the entry. */
export async function appendToLog(
  transaction: Transaction,
  { actor, action, note, revision, renames = [], changes = [], signal, onWritten }: NewEntry,
): Promise<string> {
  const head = await transaction.logEntry.findFirst({ orderBy: { sequence: "desc" } });
  const entry = {
    sequence: (head?.sequence ?? 0) + 1,
    revision: revision ?? null,
    // Servers' clocks differ, and the log must never run backwards.
    at: new Date(Math.max(Date.now(), head?.at.getTime() ?? 0)),
    // What is hashed must be what the database gives back.
    actor: toStorable(actor.label),
    action,
    note: note ? toStorable(note) : null,
    previousHash: head?.hash ?? GENESIS_HASH,
  };
  const hash = await inSlices(hashEntryInSteps(entry, changes), { signal });
  await transaction.logEntry.create({
    data: { ...entry, hash, renames: renames.length > 0 ? JSON.stringify(renames) : null },
  });
  let position = 0;
  for (const batch of chunksOf(changes, CHANGES_A_BATCH)) {
    const rows = batch.map((change): LogChange => ({ sequence: entry.sequence, position: position++, ...change }));
    await insertRows(stoppable(transaction, signal), "LogChange", rows);
    onWritten?.(position);
  }
  return hash;
}

export async function readHeadHash(db: Transaction): Promise<string> {
  return (await db.logEntry.findFirst({ orderBy: { sequence: "desc" } }))?.hash ?? GENESIS_HASH;
}

export async function latestRevision(db: Transaction): Promise<number> {
  return (await db.logEntry.aggregate({ _max: { revision: true } }))._max.revision ?? 0;
}
