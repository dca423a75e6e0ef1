import { getOrCreate } from "../base/collections";
import { idOfAddress, type Address } from "../policy/renames/rename";
import type { Turn } from "../policy/renames/trail";
import type { Transaction } from "./database";
import { undoneBy } from "./later-revisions";
import { HAS_RENAMES, readRenamesOfEach } from "./logged-renames";

type TouchRow = Address & { revision: number; isGone: boolean };

/** What the log has after an entry that bears on some addresses, oldest first. It takes three queries at most. */
export async function readTurnsSince(db: Transaction, sequence: number, addresses: Address[]): Promise<Turn[]> {
  const entries = await db.logEntry.findMany({
    where: { sequence: { gt: sequence }, OR: [HAS_RENAMES, { action: "policy.undo" }] },
  });
  const renames = await readRenamesOfEach(db, entries);
  const turns = new Map<number, Turn>();
  const turnAt = (revision: number) =>
    getOrCreate(turns, revision, (): Turn => ({ revision, renames: [], deleted: new Set(), written: new Set() }));
  const names = new Set(addresses.flatMap(({ key }) => key.slice(-1)));
  for (const entry of entries.toSorted((left, right) => left.sequence - right.sequence)) {
    if (entry.revision === null) continue;
    const turn = turnAt(entry.revision);
    turn.undoes = undoneBy(entry);
    turn.renames = renames.get(entry.sequence) ?? [];
    for (const { from, to } of turn.renames) if (names.has(from)) names.add(to);
  }
  const kinds = [...new Set(addresses.map(({ kind }) => kind))];
  const rows = await db.$queryRaw<TouchRow[]>`
    SELECT revision, kind, key, after IS NULL AS "isGone"
    FROM "LogChange" JOIN "LogEntry" USING (sequence)
    WHERE "LogChange".sequence > ${sequence}::int AND revision IS NOT NULL
      AND (after IS NULL OR sequence = ANY(${[...renames.keys()]}::int[]))
      AND kind = ANY(${kinds}::text[]) AND key[cardinality(key)] = ANY(${[...names]}::text[])`;
  for (const row of rows) turnAt(row.revision)[row.isGone ? "deleted" : "written"].add(idOfAddress(row));
  return [...turns.values()].sort((left, right) => left.revision - right.revision);
}
