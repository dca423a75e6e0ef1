import { inSlices } from "../jobs/slices";
import type { Kind, ObjectType, Policy } from "../policy/model";
import { fitInSteps, type Fit } from "../policy/steps/fit";
import { LaterChanges, type LoggedRevision } from "../policy/steps/later-changes";
import type { PlanStep } from "../policy/steps/steps";
import type { Transaction } from "./database";
import type { LogEntry } from "./generated/client";
import { readRenamesOf } from "./logged-renames";

const ENTRIES_A_PAGE = 500;
const ROWS_A_PAGE = 2000;

/** The start of the note is ours, whatever its author added. */
export const undoNoteFor = (revision: number) => `Undoes revision ${revision}.`;

export function undoneBy({ action, note }: Pick<LogEntry, "action" | "note">): number | undefined {
  const revision = action === "policy.undo" ? /^Undoes revision (\d+)\./.exec(note ?? "")?.[1] : undefined;
  return revision === undefined ? undefined : Number(revision);
}

interface TouchRow {
  sequence: number;
  position: number;
  kind: Kind;
  key: string[];
  isGone: boolean;
  /** Only of an object type, whose operations are no entities of their own. */
  before: string | null;
  after: string | null;
}

/** Keys only, and no creations, so that a large import costs little to pass. */
async function* readTouchRows(db: Transaction, first: number, last: number): AsyncIterable<TouchRow> {
  let past = { sequence: first, position: -1 };
  for (;;) {
    const rows = await db.$queryRaw<TouchRow[]>`
      SELECT sequence, position, kind, key, after IS NULL AS "isGone",
        CASE WHEN kind = 'objectType' THEN before END AS before, CASE WHEN kind = 'objectType' THEN after END AS after
      FROM "LogChange"
      WHERE (sequence, position) > (${past.sequence}::int, ${past.position}::int) AND sequence <= ${last}::int AND before IS NOT NULL
      ORDER BY sequence, position LIMIT ${ROWS_A_PAGE}`;
    yield* rows;
    if (rows.length < ROWS_A_PAGE) return;
    past = rows.at(-1) ?? past;
  }
}

function touchedBy({ kind, key, isGone, before, after }: TouchRow): LoggedRevision["touched"] {
  const operationsIn = (json: string | null) => (json === null ? [] : (JSON.parse(json) as ObjectType).operations);
  const kept = new Set(operationsIn(after));
  const dropped = isGone ? [] : operationsIn(before).filter((operation) => !kept.has(operation));
  return [
    { kind, key, isGone },
    ...dropped.map((name) => ({ kind: "operation" as const, key: [...key, name], isGone: true })),
  ];
}

/** The revisions after one and up to another, oldest first. */
export async function readRevisions(db: Transaction, after: number, upTo: number): Promise<LoggedRevision[]> {
  const bySequence = new Map<number, LoggedRevision>();
  for (let from = after; from < upTo; from += ENTRIES_A_PAGE) {
    const where = { revision: { gt: from, lte: Math.min(upTo, from + ENTRIES_A_PAGE) } };
    const entries = await db.logEntry.findMany({ where, orderBy: { revision: "asc" } });
    for (const entry of entries) {
      const { sequence, revision, action } = entry;
      const renames = await readRenamesOf(db, entry);
      bySequence.set(sequence, { revision: revision ?? 0, action, undoes: undoneBy(entry), renames, touched: [] });
    }
    for await (const row of readTouchRows(db, entries[0]?.sequence ?? 0, entries.at(-1)?.sequence ?? 0))
      bySequence.get(row.sequence)?.touched.push(...touchedBy(row));
  }
  return [...bySequence.values()];
}

/** How steps sit on the policy of a revision, given all that the log has between them and it. */
export async function fitSteps(
  db: Transaction,
  steps: readonly PlanStep[],
  policy: Policy,
  revision: number,
): Promise<Fit> {
  const oldest = steps.reduce((least, { since }) => Math.min(least, since), revision);
  const later = await inSlices(LaterChanges.gatherInSteps(await readRevisions(db, oldest, revision)));
  return inSlices(fitInSteps(policy, revision, steps, later));
}

/** The last revision that undid this one, if any did. */
export async function findUndoOf(db: Transaction, revision: number): Promise<number | undefined> {
  const where = { action: "policy.undo", revision: { gt: revision }, note: { startsWith: undoNoteFor(revision) } };
  return (await db.logEntry.findFirst({ where, orderBy: { revision: "desc" } }))?.revision ?? undefined;
}
