// The log as people search it: newest first, and filtered.
import { mustGet } from "../base/collections";
import { inSlices } from "../jobs/slices";
import type { Kind } from "../policy/model";
import { foldRenamesInSteps, type FoldedChange } from "../policy/renames/fold";
import type { Rename } from "../policy/renames/rename";
import { containing, type RowRange, type Transaction } from "./database";
import type { LogChange, LogEntry as EntryRow, Prisma } from "./generated/client";
import { policyChangeOf } from "./log";
import { withChanges } from "./read-log";
import { readTenures, type Tenure } from "./tenures";

/** Without its list of renames, which its note gives in words. */
export type LogEntry = Omit<EntryRow, "renames">;

/** One user or one role, with its memberships and delegations. */
export type HistorySubject = { user: string } | { layer: string; role: string };

/** A subject under each name that it has had, up to a revision. */
export interface TracedSubject {
  /** Absent for a user. */
  layer?: string;
  tenures: Tenure[];
  revision: number;
}

export async function traceSubject(db: Transaction, subject: HistorySubject, revision: number): Promise<TracedSubject> {
  const name = "user" in subject ? subject.user : subject.role;
  const layer = "user" in subject ? undefined : subject.layer;
  const tenures = await readTenures(
    db,
    layer === undefined ? { kind: "user" } : { kind: "role", layer },
    [name],
    revision,
  );
  return { layer, tenures: mustGet(tenures, name), revision };
}

export interface HistoryFilter {
  subject?: TracedSubject;
  from?: Date;
  until?: Date;
  actor?: string;
  /** "policy", "sign-in", or a kind of change. */
  what?: string;
  search?: string;
  /** The ids of the users whose names the search matches. */
  namedUsers?: string[];
}

const ofKind = (kind: Kind, where?: Prisma.LogChangeWhereInput) => ({ kind, ...where });

/** The keys find the rows. Matching the JSON then tells a user from a role of the same name. */
function naming(field: string, name: string): Prisma.LogChangeWhereInput {
  const { contains } = containing(`"${field}":${JSON.stringify(name)}`);
  return { OR: [{ before: { contains } }, { after: { contains } }] };
}

function changesOfUser(user: string): Prisma.LogChangeWhereInput {
  const loans = ofKind("delegation", { OR: [naming("by", user), naming("to", user)] });
  return { key: { has: user }, OR: [ofKind("user"), ofKind("membership", naming("user", user)), loans] };
}

function changesOfRole(layer: string, role: string): Prisma.LogChangeWhereInput {
  const itself = ofKind("role", { key: { equals: [layer, role] } });
  const members = ofKind("membership", { AND: [naming("role", role), naming("layer", layer)] });
  const loans = layer === "static" ? [ofKind("delegation", naming("role", role))] : [];
  return { key: { has: role }, OR: [itself, members, ...loans] };
}

function changesAbout(subject: TracedSubject | undefined): Prisma.LogChangeWhereInput {
  if (!subject) return {};
  const { layer, tenures, revision } = subject;
  const underEachName = tenures.map(({ name, from, until = revision }) => ({
    ...(layer === undefined ? changesOfUser(name) : changesOfRole(layer, name)),
    entry: { revision: { gte: from, lte: until } },
  }));
  return { OR: underEachName };
}

function entriesOfSort(what: string): Prisma.LogEntryWhereInput {
  if (what === "policy") return { revision: { not: null } };
  if (what === "sign-in") return { action: { startsWith: what } };
  return { changes: { some: { kind: what } } };
}

function entriesWhere({
  subject,
  from,
  until,
  actor,
  what,
  search,
  namedUsers = [],
}: HistoryFilter): Prisma.LogEntryWhereInput {
  const conditions: Prisma.LogEntryWhereInput[] = [{ at: { gte: from, lt: until }, actor }];
  if (subject) conditions.push({ changes: { some: changesAbout(subject) } });
  if (what) conditions.push(entriesOfSort(what));
  if (search) {
    const changesIt = { changes: { some: { key: { hasSome: [search, ...namedUsers] } } } };
    conditions.push({ OR: [{ actor: containing(search) }, { note: containing(search) }, changesIt] });
  }
  return { AND: conditions };
}

export function countEntries(db: Transaction, filter: HistoryFilter): Promise<number> {
  return db.logEntry.count({ where: entriesWhere(filter) });
}

export function readEntries(
  db: Transaction,
  filter: HistoryFilter,
  { after, skip, take }: RowRange<number>,
): Promise<LogEntry[]> {
  const where = { AND: [entriesWhere(filter), { sequence: { lt: after } }] };
  return db.logEntry.findMany({ where, omit: { renames: true }, orderBy: { sequence: "desc" }, skip, take });
}

const ENTRIES_A_PAGE = 500;

/** All that pass, each with its changes to the filter's subject. */
export async function* readEntriesWithChanges(db: Transaction, filter: HistoryFilter) {
  let after: number | undefined;
  for (;;) {
    const entries = await readEntries(db, filter, { after, take: ENTRIES_A_PAGE });
    yield* withChanges(db, entries, changesAbout(filter.subject));
    if (entries.length < ENTRIES_A_PAGE) return;
    after = entries.at(-1)?.sequence;
  }
}

export async function findEntry(
  db: Transaction,
  where: { sequence: number } | { revision: number },
): Promise<LogEntry | undefined> {
  return (await db.logEntry.findUnique({ where, omit: { renames: true } })) ?? undefined;
}

export async function readActors(db: Transaction): Promise<string[]> {
  const groups = await db.logEntry.groupBy({ by: "actor", orderBy: { actor: "asc" } });
  return groups.map(({ actor }) => actor);
}

/** Some of the changes of one entry. */
export interface ChangeFilter {
  sequence: number;
  subject?: TracedSubject;
  search?: string;
}

function changesWhere({ sequence, subject, search }: ChangeFilter): Prisma.LogChangeWhereInput {
  const matching = search ? { OR: [{ before: containing(search) }, { after: containing(search) }] } : {};
  return { AND: [{ sequence }, changesAbout(subject), matching] };
}

export function countChanges(db: Transaction, filter: ChangeFilter): Promise<number> {
  return db.logChange.count({ where: changesWhere(filter) });
}

export function readChanges(
  db: Transaction,
  filter: ChangeFilter,
  { after, skip, take }: RowRange<number>,
): Promise<LogChange[]> {
  const where = { AND: [changesWhere(filter), { position: { gt: after } }] };
  return db.logChange.findMany({ where, orderBy: { position: "asc" }, skip, take });
}

const MOST_FOLDED = 1000;

/** With the two halves of each rename joined. That takes all of them at once, so it is undefined if they are many. */
export async function readFoldedChanges(
  db: Transaction,
  filter: ChangeFilter,
  renames: readonly Rename[],
): Promise<readonly FoldedChange[] | undefined> {
  const rows = await readChanges(db, filter, { take: MOST_FOLDED + 1 });
  return rows.length > MOST_FOLDED ? undefined : inSlices(foldRenamesInSteps(rows.map(policyChangeOf), renames));
}
