// The log keeps a rename as a deletion and a creation. These say which of an entry's changes were renames.
import { groupBy } from "../base/collections";
import { renameInWords } from "../policy/labels";
import type { Kind } from "../policy/model";
import { renameOf, type Rename } from "../policy/renames/rename";
import type { Transaction } from "./database";
import type { LogEntry } from "./generated/client";

type RenamingEntry = Pick<LogEntry, "sequence" | "action" | "renames">;

const RENAME_ACTION = /^\w+\.rename$/;

export const HAS_RENAMES = { OR: [{ renames: { not: null } }, { action: { endsWith: ".rename" } }] };

export const renamesInWords = (renames: readonly Rename[]) =>
  renames.map((rename) => `Renamed ${renameInWords(rename)}.`).join(" ");

/**
 * Those that an entry must list. A lone rename shows in its action and its changes, as in every release.
 * The list is outside the hash, so its words go into the note, and verification compares the two.
 */
export function renamesToList(action: string, renames: readonly Rename[]): readonly Rename[] {
  return RENAME_ACTION.test(action) && renames.length === 1 ? [] : renames;
}

export const listedRenamesOf = ({ renames }: Pick<LogEntry, "renames">): Rename[] =>
  renames === null ? [] : JSON.parse(renames);

export async function readRenamesAt(db: Transaction, revision: number): Promise<Rename[]> {
  const entry = await db.logEntry.findUnique({ where: { revision } });
  return entry ? readRenamesOf(db, entry) : [];
}

/** Those of the revisions after one, oldest first. */
export async function readRenamesSince(db: Transaction, revision: number): Promise<Rename[]> {
  const entries = await db.logEntry.findMany({
    where: { revision: { gt: revision }, ...HAS_RENAMES },
    orderBy: { revision: "asc" },
  });
  const renames = await readRenamesOfEach(db, entries);
  return entries.flatMap(({ sequence }) => renames.get(sequence) ?? []);
}

/** By sequence, for those of some entries that have any. */
export async function readRenamesAmong(db: Transaction, sequences: number[]): Promise<Map<number, Rename[]>> {
  return readRenamesOfEach(db, await db.logEntry.findMany({ where: { sequence: { in: sequences }, ...HAS_RENAMES } }));
}

export async function readRenamesOf(db: Transaction, entry: RenamingEntry): Promise<Rename[]> {
  return (await readRenamesOfEach(db, [entry])).get(entry.sequence) ?? [];
}

/** By sequence, for those that have any. */
export async function readRenamesOfEach(db: Transaction, entries: RenamingEntry[]): Promise<Map<number, Rename[]>> {
  const listing = entries.filter(({ renames }) => renames !== null);
  const found = new Map(listing.map((entry) => [entry.sequence, listedRenamesOf(entry)]));
  const lone = entries.filter(({ action, renames }) => renames === null && RENAME_ACTION.test(action));
  if (lone.length === 0) return found;
  const halves = await db.$queryRaw<{ sequence: number; kind: Kind; key: string[]; isGone: boolean }[]>`
    SELECT sequence, kind, key, after IS NULL AS "isGone"
    FROM "LogChange" JOIN "LogEntry" USING (sequence)
    WHERE sequence = ANY(${lone.map(({ sequence }) => sequence)}::int[])
      AND action = kind || '.rename' AND (before IS NULL OR after IS NULL)
    ORDER BY sequence, position`;
  for (const [sequence, rows] of groupBy(halves, (half) => half.sequence)) {
    const deleted = rows.find(({ isGone }) => isGone);
    const newName = rows.find(({ isGone }) => !isGone)?.key.at(-1);
    if (deleted && newName !== undefined) found.set(sequence, [renameOf(deleted, newName)]);
  }
  return found;
}
