import { groupBy } from "../base/collections";
import { forEachInSteps } from "../base/work";
import { inSlices } from "../jobs/slices";
import type { Change } from "../policy/changes";
import type { Transaction } from "./database";
import type { LogChange, LogEntry, Prisma } from "./generated/client";
import { policyChangeOf, type LoggedChange } from "./log";

// Prisma cannot pause while it reads an answer, and one entry may change every user. So all is fetched in pages.

const ENTRIES_A_PAGE = 500;
const CHANGES_A_PAGE = 250;

async function* pagesOfChanges(db: Transaction, where: Prisma.LogChangeWhereInput): AsyncIterable<LogChange[]> {
  for (let gt: number | undefined; ;) {
    const page: LogChange[] = await db.logChange.findMany({
      where: { AND: [where, { position: { gt } }] },
      orderBy: { position: "asc" },
      take: CHANGES_A_PAGE,
    });
    yield page;
    if (page.length < CHANGES_A_PAGE) return;
    gt = page.at(-1)!.position;
  }
}

/** Each entry with its changes, or those of them that pass a filter. The short ones are fetched together. */
export async function* withChanges<Entry extends Pick<LogEntry, "sequence">>(
  db: Transaction,
  entries: Entry[],
  filter: Prisma.LogChangeWhereInput = {},
) {
  const sequences = entries.map(({ sequence }) => sequence);
  const beyondAPage = { sequence: { in: sequences }, position: { gte: CHANGES_A_PAGE } };
  const long = (await db.logChange.groupBy({ by: "sequence", where: beyondAPage })).map(({ sequence }) => sequence);
  const where = { AND: [filter, { sequence: { in: sequences.filter((sequence) => !long.includes(sequence)) } }] };
  const short = groupBy(
    await db.logChange.findMany({ where, orderBy: { position: "asc" } }),
    ({ sequence }) => sequence,
  );
  for (const entry of entries) {
    const { sequence } = entry;
    const changes = short.get(sequence) ?? [];
    if (long.includes(sequence))
      for await (const page of pagesOfChanges(db, { AND: [filter, { sequence }] })) changes.push(...page);
    yield { ...entry, changes };
  }
}

/** Entries with their changes, oldest first. */
export async function* readLog(db: Transaction, revisions?: { after: number; upTo?: number }) {
  for (let sequence = 0; ;) {
    const entries = await db.logEntry.findMany({
      where: { sequence: { gt: sequence }, revision: revisions && { gt: revisions.after, lte: revisions.upTo } },
      orderBy: revisions ? { revision: "asc" } : { sequence: "asc" },
      take: ENTRIES_A_PAGE,
    });
    yield* withChanges(db, entries);
    if (entries.length < ENTRIES_A_PAGE) return;
    sequence = entries.at(-1)!.sequence;
  }
}

export async function policyChangesOf(logged: LoggedChange[]): Promise<Change[]> {
  const changes: Change[] = [];
  await inSlices(forEachInSteps(logged, (change) => changes.push(policyChangeOf(change))));
  return changes;
}

/** Those of one entry. */
export async function readPolicyChanges(db: Transaction, sequence: number): Promise<Change[]> {
  const changes: Change[] = [];
  for await (const page of pagesOfChanges(db, { sequence })) changes.push(...page.map(policyChangeOf));
  return changes;
}
