import type { Usage } from "../analysis/lint/lint";
import type { Engine } from "../engine/engine";
import type { AccessRequest, Circumstances } from "../engine/request";
import type { Rename } from "../policy/changes";
import { joinKey, type Reason } from "../policy/model";
import type { Database } from "./database";
import type { DecisionRecord, Prisma } from "./generated/client";

const PAGE = 1000;

/** Newest first, a page at a time. */
export async function* readDecisions(
  db: Database,
  where: Prisma.DecisionRecordWhereInput = {},
): AsyncIterable<DecisionRecord> {
  for (let below: bigint | undefined; ;) {
    const records: DecisionRecord[] = await db.decisionRecord.findMany({
      where: { AND: [where, { id: { lt: below } }] },
      orderBy: { id: "desc" },
      take: PAGE,
    });
    yield* records;
    if (records.length < PAGE) return;
    below = records.at(-1)!.id;
  }
}

/** The request as it was asked, at its instant and in its session. */
export function scenarioOf(
  record: DecisionRecord,
  renames: readonly Rename[] = [],
): { request: AccessRequest; circumstances: Circumstances } {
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
  for await (const record of readDecisions(db)) {
    const { request, circumstances } = scenarioOf(record, renames);
    const { decision, context } = engine.decide(request, circumstances);
    yield { record, reason: context?.reason, differs: decision !== (record.reason === null) };
  }
}

/** Undefined while the log is empty. */
export async function readUsage(db: Database, until: number): Promise<Usage | undefined> {
  const where = { at: { lte: new Date(until) } };
  const start = (await db.decisionRecord.aggregate({ _min: { at: true }, where }))._min.at;
  if (!start) return undefined;
  const used = await db.decisionRecord.groupBy({
    by: ["userId", "type", "operation"],
    where: { ...where, reason: null },
  });
  const keys = new Set(used.map(({ userId, type, operation }) => joinKey(userId, type, operation)));
  return { since: `${start.toISOString().slice(0, 10)} (UTC)`, wasAllowed: (...parts) => keys.has(joinKey(...parts)) };
}
