import type { Database } from "./database";

/** The decision log has no index by user, so only so many of its newest entries are gone through. */
const MOST_DECISIONS = 500_000;

export interface Grant {
  user: string;
  actor: string;
  at: Date;
  sequence: number;
  /** Its entry renamed something, so the membership may be older. */
  mayBeOlder: boolean;
}

/** For each of these members of a role, the latest entry that added or changed the membership. */
export function readGrants(db: Database, layer: string, role: string, users: string[], revision: number) {
  return db.$queryRaw<Grant[]>`
    SELECT DISTINCT ON (key[3]) key[3] AS "user", actor, at, sequence,
      (action LIKE '%.rename' OR renames IS NOT NULL) AS "mayBeOlder"
    FROM "LogChange" JOIN "LogEntry" USING (sequence)
    WHERE kind = 'membership' AND key[1] = ${layer} AND key[2] = ${role} AND key[3] = ANY(${users}::text[])
      AND after IS NOT NULL AND revision <= ${revision}
    ORDER BY key[3], sequence DESC`;
}

/** When each of these users was last allowed each permission, as far as the decision log tells. */
export function readLastUses(db: Database, users: string[], revision: number) {
  return db.$queryRaw<{ user: string; type: string; operation: string; at: Date }[]>`
    SELECT "userId" AS "user", type, operation, max(at) AS at FROM "DecisionRecord"
    WHERE id > (SELECT max(id) FROM "DecisionRecord") - ${MOST_DECISIONS}::int
      AND reason IS NULL AND "userId" = ANY(${users}::text[]) AND revision <= ${revision}
    GROUP BY 1, 2, 3`;
}
