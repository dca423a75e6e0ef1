import { createHash } from "node:crypto";
import { entityOf, type Change } from "../policy/changes";
import { keyPartsOf } from "../policy/model";
import { toStorable } from "../text/unicode";
import { PATIENT, type Database, type Transaction } from "./database";
import type { LogChange, LogEntry } from "./generated/client";
import { insertRows } from "./tables/bulk";

export const GENESIS_HASH = "0".repeat(64);

const LOG_LOCK = 72707370;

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

export function loggedPolicyChange(change: Change): LoggedChange {
  return loggedChange(change.kind, keyPartsOf(change.kind, entityOf(change)), change.before, change.after);
}

export function policyChangeOf({ kind, before, after }: LoggedChange): Change {
  return { kind, before: before && JSON.parse(before), after: after && JSON.parse(after) } as Change;
}

/** SHA-256 over lines of JSON: one for the entry, then one for each of its changes. */
export function hashOf(entry: Omit<LogEntry, "hash">, changes: Iterable<LoggedChange>): string {
  const { previousHash, sequence, revision, at, actor, action, note } = entry;
  const hash = createHash("sha256");
  hash.update(`${JSON.stringify([previousHash, sequence, revision, at.toISOString(), actor, action, note])}\n`);
  for (const { kind, key, before, after } of changes) hash.update(`${JSON.stringify([kind, key, before, after])}\n`);
  return hash.digest("hex");
}

const queues = new WeakMap<Database, Promise<unknown>>();

/**
 * A transaction that may append to the log. One runs at a time across all servers.
 * They queue here first, so that those waiting do not use up the connection pool.
 */
export function withLogLock<Result>(
  db: Database,
  work: (transaction: Transaction) => Promise<Result>,
): Promise<Result> {
  const run = () =>
    db.$transaction(
      async (transaction) => {
        await transaction.$executeRaw`SELECT pg_advisory_xact_lock(${LOG_LOCK})`;
        return work(transaction);
      },
      { ...PATIENT, isolationLevel: "ReadCommitted" },
    );
  const result = (queues.get(db) ?? Promise.resolve()).then(run);
  queues.set(
    db,
    result.catch(() => undefined),
  );
  return result;
}

export interface NewEntry {
  actor: Actor;
  action: string;
  note?: string;
  revision?: number;
  changes?: LoggedChange[];
}

/** Call it inside withLogLock. Gives the hash of the entry. */
export async function appendToLog(
  transaction: Transaction,
  { actor, action, note, revision, changes = [] }: NewEntry,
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
  const hash = hashOf(entry, changes);
  await transaction.logEntry.create({ data: { ...entry, hash } });
  const rows = changes.map((change, position): LogChange => ({ sequence: entry.sequence, position, ...change }));
  await insertRows(transaction, "LogChange", rows);
  return hash;
}

export async function headHash(db: Transaction): Promise<string> {
  return (await db.logEntry.findFirst({ orderBy: { sequence: "desc" } }))?.hash ?? GENESIS_HASH;
}

export async function latestRevision(db: Transaction): Promise<number> {
  return (await db.logEntry.aggregate({ _max: { revision: true } }))._max.revision ?? 0;
}

const ENTRIES_A_PAGE = 500;

/** Entries with their changes, oldest first, fetched a page at a time. */
export async function* readLog(db: Transaction, revisions?: { after: number; upTo?: number }) {
  for (let sequence = 0; ;) {
    const entries = await db.logEntry.findMany({
      where: { sequence: { gt: sequence }, revision: revisions && { gt: revisions.after, lte: revisions.upTo } },
      orderBy: revisions ? { revision: "asc" } : { sequence: "asc" },
      include: { changes: { orderBy: { position: "asc" } } },
      take: ENTRIES_A_PAGE,
    });
    yield* entries;
    if (entries.length < ENTRIES_A_PAGE) return;
    sequence = entries.at(-1)!.sequence;
  }
}
