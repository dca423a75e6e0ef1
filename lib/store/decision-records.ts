import type { Scenario } from "../analysis/fixes/moves";
import type { Usage } from "../analysis/lint/lint";
import type { Engine } from "../engine/engine";
import type { AccessRequest } from "../engine/request";
import { joinKey, type Reason } from "../policy/model";
import { addressAfter, type Address, type Rename } from "../policy/renames/rename";
import { containing, type Database, type RowRange } from "./database";
import type { DecisionRecord, Prisma } from "./generated/client";
import { readRenamesSince } from "./logged-renames";

export type { DecisionRecord };

export interface DecisionFilter {
  from?: Date;
  until?: Date;
  user?: string;
  type?: string;
  /** "allowed", "denied", or the reason for a denial. */
  outcome?: string;
  search?: string;
}

const PAGE = 1000;
const MOST_WORDS = 8;
const SEARCHED = ["userId", "operation", "type", "objectId"];

function reasonWhere(outcome: string | undefined) {
  if (outcome === "allowed") return null;
  return outcome === "denied" ? { not: null } : outcome;
}

function decisionsWhere({
  from,
  until,
  user,
  type,
  outcome,
  search = "",
}: DecisionFilter): Prisma.DecisionRecordWhereInput {
  const words = search.split(/\s+/).filter(Boolean).slice(0, MOST_WORDS);
  return {
    at: { gte: from, lt: until },
    userId: user,
    type,
    reason: reasonWhere(outcome),
    AND: words.map((word) => ({ OR: SEARCHED.map((field) => ({ [field]: containing(word) })) })),
  };
}

export async function findDecision(db: Database, id: number): Promise<DecisionRecord | undefined> {
  return (await db.decisionRecord.findUnique({ where: { id } })) ?? undefined;
}

export function countDecisions(db: Database, filter: DecisionFilter): Promise<number> {
  return db.decisionRecord.count({ where: decisionsWhere(filter) });
}

/** Newest first. */
export function readDecisions(
  db: Database,
  filter: DecisionFilter,
  { after, skip, take }: RowRange<number | bigint>,
): Promise<DecisionRecord[]> {
  const where = { ...decisionsWhere(filter), id: { lt: after } };
  return db.decisionRecord.findMany({ where, orderBy: { id: "desc" }, skip, take });
}

/** The same to the end, a page at a time. */
export async function* readAllDecisions(db: Database, filter: DecisionFilter = {}): AsyncIterable<DecisionRecord> {
  let after: bigint | undefined;
  for (;;) {
    const records = await readDecisions(db, filter, { after, take: PAGE });
    yield* records;
    if (records.length < PAGE) return;
    after = records.at(-1)?.id;
  }
}

/** The request as it was asked, at its instant and in its session. */
export function scenarioOf(record: DecisionRecord, renames: readonly Rename[] = []): Scenario {
  const request: AccessRequest = JSON.parse(record.request);
  const renamed = (name: string) =>
    renames.reduce((current, { kind, from, to }) => (kind === "staticRole" && from === current ? to : current), name);
  const session =
    record.sessionRoles === null
      ? undefined
      : {
          id: request.context!.session as string,
          user: record.userId,
          roles: (JSON.parse(record.sessionRoles) as string[]).map(renamed),
        };
  return { request, circumstances: { at: record.at.getTime(), session } };
}

export interface Replayed {
  record: DecisionRecord;
  reason: Reason | undefined;
  differs: boolean;
}

/** Decides each logged request again, on another policy. */
export async function* replay(db: Database, engine: Engine, renames?: readonly Rename[]): AsyncIterable<Replayed> {
  for await (const record of readAllDecisions(db)) {
    const { request, circumstances } = scenarioOf(record, renames);
    const { decision, context } = engine.decide(request, circumstances);
    yield { record, reason: context?.reason, differs: decision !== (record.reason === null) };
  }
}

/** Undefined while the log is empty. */
export async function readUsage(db: Database, until: number): Promise<Usage | undefined> {
  const where = { at: { lte: new Date(until) } };
  const { at: start, revision } = (await db.decisionRecord.aggregate({ _min: { at: true, revision: true }, where }))
    ._min;
  if (!start) return undefined;
  const used = await db.decisionRecord.groupBy({
    by: ["userId", "type", "operation"],
    where: { ...where, reason: null },
  });
  const renames = await readRenamesSince(db, revision ?? 0);
  const keys = new Set<string>();
  for (const { userId, type, operation } of used) {
    // A use counts under each name that it has had since, so that no rename makes something look unused.
    let user: Address = { kind: "user", key: [userId] };
    let permission: Address = { kind: "operation", key: [type, operation] };
    keys.add(joinKey(userId, type, operation));
    for (const rename of renames) {
      user = addressAfter(user, rename);
      permission = addressAfter(permission, rename);
      keys.add(joinKey(...user.key, ...permission.key));
    }
  }
  return { since: `${start.toISOString().slice(0, 10)} (UTC)`, wasAllowed: (...parts) => keys.has(joinKey(...parts)) };
}
