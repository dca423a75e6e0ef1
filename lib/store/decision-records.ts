import type { Scenario } from "../analysis/fixes/moves";
import type { Usage } from "../analysis/lint/lint";
import { withinDepth } from "../base/json";
import type { Engine } from "../engine/engine";
import type { AccessRequest } from "../engine/request";
import { LIMITS } from "../policy/limits";
import { joinKey, type Reason } from "../policy/model";
import { addressAfter, type Address, type Rename } from "../policy/renames/rename";
import { DAY } from "../rules/instant";
import { containing, type Database, type RowRange } from "./database";
import type { DecisionRecord, Prisma } from "./generated/client";
import { readRenamesSince } from "./logged-renames";

export type { DecisionRecord };
/** A request may be a megabyte long, so lists leave it out. */
export type DecisionSummary = Omit<DecisionRecord, "request">;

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
const REQUEST_BYTES_AT_ONCE = 16 * 1024 * 1024;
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
): Promise<DecisionSummary[]> {
  const where = { ...decisionsWhere(filter), id: { lt: after } };
  return db.decisionRecord.findMany({ omit: { request: true }, where, orderBy: { id: "desc" }, skip, take });
}

/** The requests of the newest of these decisions, by id: as many as are safe to hold, and one at least. */
export async function readRequests(db: Database, ids: bigint[]): Promise<Map<bigint, string>> {
  const rows = await db.$queryRaw<{ id: bigint; request: string }[]>`
    SELECT id, request FROM (
      SELECT id, request, sum(octet_length(request)) OVER (ORDER BY id DESC) - octet_length(request) AS earlier
      FROM "DecisionRecord" WHERE id = ANY(${ids.map(String)}::text[]::bigint[])
    ) sized WHERE earlier < ${REQUEST_BYTES_AT_ONCE}`;
  return new Map(rows.map(({ id, request }) => [id, request]));
}

/** Newest first, to the end, a page at a time. */
export async function* readAllDecisions(db: Database, filter: DecisionFilter = {}): AsyncIterable<DecisionRecord> {
  let after: bigint | undefined;
  for (;;) {
    const summaries = await readDecisions(db, filter, { after, take: PAGE });
    for (let left = summaries; left.length > 0;) {
      const requests = await readRequests(
        db,
        left.map(({ id }) => id),
      );
      for (const summary of left) {
        const request = requests.get(summary.id);
        if (request !== undefined) yield { ...summary, request };
      }
      // With none found, the rest have been purged meanwhile.
      left = requests.size === 0 ? [] : left.filter(({ id }) => !requests.has(id));
    }
    if (summaries.length < PAGE) return;
    after = summaries.at(-1)?.id;
  }
}

/** The request as it was asked, at its instant and in its session. */
export function scenarioOf(record: DecisionRecord, renames: readonly Rename[] = []): Scenario {
  // A caller may have nested it deeper than anything here can go through. No rule reads that far down.
  const request = withinDepth(JSON.parse(record.request), LIMITS.nesting) as AccessRequest;
  const renamed = (name: string) =>
    renames.reduce((current, { kind, from, to }) => (kind === "staticRole" && from === current ? to : current), name);
  const at = record.at.getTime();
  if (record.sessionRoles === null) return { request, circumstances: { at, session: undefined } };
  // Release 0.1.0 logged a batch's item without its context, if the item nested very deep.
  const id = String(request.context?.session ?? "");
  const roles = (JSON.parse(record.sessionRoles) as string[]).map(renamed);
  return {
    request: { ...request, context: { ...request.context, session: id } },
    circumstances: { at, session: { id, user: record.userId, roles } },
  };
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

/** In less time, not having used a permission says nothing. */
const LEAST_OBSERVED = 14 * DAY;

/** Undefined until the log goes back far enough. */
export async function readUsage(db: Database, until: number): Promise<Usage | undefined> {
  const where = { at: { lte: new Date(until) } };
  const { at: start, revision } = (await db.decisionRecord.aggregate({ _min: { at: true, revision: true }, where }))
    ._min;
  if (!start || until - start.getTime() < LEAST_OBSERVED) return undefined;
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
