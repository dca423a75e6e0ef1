// The log keeps a rename as a deletion and a creation. These say which of an entry's changes were renames.
import { renameInWords } from "../policy/labels";
import type { Kind } from "../policy/model";
import { renameOf, type Rename } from "../policy/renames/rename";
import type { Transaction } from "./database";
import type { LogEntry } from "./generated/client";

const RENAME_ACTION = /^(\w+)\.rename$/;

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
  const OR = [{ renames: { not: null } }, { action: { endsWith: ".rename" } }];
  const entries = await db.logEntry.findMany({
    where: { revision: { gt: revision }, OR },
    orderBy: { revision: "asc" },
  });
  const renames: Rename[] = [];
  for (const entry of entries) renames.push(...(await readRenamesOf(db, entry)));
  return renames;
}

export async function readRenamesOf(
  db: Transaction,
  entry: Pick<LogEntry, "sequence" | "action" | "renames">,
): Promise<Rename[]> {
  const kind = RENAME_ACTION.exec(entry.action)?.[1] as Kind | undefined;
  if (entry.renames !== null || !kind) return listedRenamesOf(entry);
  const keyOfOne = async (side: "before" | "after") => {
    const where = { sequence: entry.sequence, kind, [side]: null };
    return (await db.logChange.findFirst({ where, select: { key: true } }))?.key;
  };
  const deleted = await keyOfOne("after");
  const newName = (await keyOfOne("before"))?.at(-1);
  return deleted && newName !== undefined ? [renameOf({ kind, key: deleted }, newName)] : [];
}
