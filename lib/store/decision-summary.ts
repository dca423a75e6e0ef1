import type { Database } from "./database";

/** The log may have a hundred million rows, and a page must not wait for them. */
const MOST_SUMMARISED = 100_000;
const MOST_DENIALS = 5;

export interface DecisionsOfADay {
  /** As YYYY-MM-DD. */
  day: string;
  allowed: number;
  denied: number;
}

export interface FrequentDenial {
  user: string;
  operation: string;
  type: string;
  reason: string;
  times: number;
  latestId: string;
}

const QUARTER_HOUR = 900;

/** Of the newest decisions since an instant: the counts for each quarter of an hour, and the commonest denials. */
export async function summarizeDecisions(db: Database, since: number) {
  const start = new Date(since).toISOString();
  const newest = await db.decisionRecord.findFirst({ select: { id: true }, orderBy: { id: "desc" } });
  const after = (newest?.id ?? 0n) - BigInt(MOST_SUMMARISED);
  // Every zone's midnight falls on a quarter of an hour.
  const quarters = await db.$queryRaw<{ at: number; allowed: number; denied: number }[]>`
    SELECT (floor(extract(epoch FROM at) / ${QUARTER_HOUR}::int) * ${QUARTER_HOUR}::int * 1000)::float8 AS at,
      count(*) FILTER (WHERE reason IS NULL)::int AS allowed, count(reason)::int AS denied
    FROM "DecisionRecord" WHERE id > ${after} AND at >= ${start}::text::timestamp GROUP BY 1`;
  const denials = await db.$queryRaw<FrequentDenial[]>`
    SELECT "userId" AS "user", operation, type, reason, count(*)::int AS times, max(id)::text AS "latestId"
    FROM "DecisionRecord" WHERE id > ${after} AND at >= ${start}::text::timestamp AND reason IS NOT NULL
    GROUP BY 1, 2, 3, 4 ORDER BY times DESC, max(id) DESC LIMIT ${MOST_DENIALS}`;
  const older = await db.decisionRecord.findFirst({
    select: { at: true },
    where: { id: { lte: after } },
    orderBy: { id: "desc" },
  });
  return { quarters, denials, isPartial: older !== null && older.at.getTime() >= since };
}
