// The log as webhooks read it: oldest first, and only as much of an entry as a message holds.
import type { Transaction } from "./database";
import type { LogChange } from "./generated/client";
import { countChanges, readChanges, type LogEntry } from "./history";

const ENTRIES_A_PAGE = 100;

export async function latestSequence(db: Transaction): Promise<number> {
  return (await db.logEntry.aggregate({ _max: { sequence: true } }))._max.sequence ?? 0;
}

/** Entries are appended under one lock, so none can appear later among those that have been read. */
export function readEntriesAfter(db: Transaction, sequence: number): Promise<LogEntry[]> {
  return db.logEntry.findMany({
    where: { sequence: { gt: sequence } },
    omit: { renames: true },
    orderBy: { sequence: "asc" },
    take: ENTRIES_A_PAGE,
  });
}

export interface FirstChanges {
  first: LogChange[];
  total: number;
}

export async function readFirstChanges(db: Transaction, sequence: number, take: number): Promise<FirstChanges> {
  const first = await readChanges(db, { sequence }, { take });
  return { first, total: first.length < take ? first.length : await countChanges(db, { sequence }) };
}

export async function hasChangedConstraintsSince(db: Transaction, sequence: number): Promise<boolean> {
  const where = { sequence: { gt: sequence }, kind: "constraint" };
  return (await db.logChange.findFirst({ where, select: { sequence: true } })) !== null;
}
