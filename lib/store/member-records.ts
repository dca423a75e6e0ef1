import { groupBy } from "../base/collections";
import { sameData } from "../base/json";
import { addressAfter, inverseOf, type Address } from "../policy/renames/rename";
import type { Transaction } from "./database";
import { readRenamesOf } from "./logged-renames";
import { readTenures } from "./tenures";

/** The decision log has no index by user, so only so many of its newest entries are gone through. */
const MOST_DECISIONS = 500_000;

export interface Grant {
  actor: string;
  at: Date;
  sequence: number;
}

type Written = Grant & { user: string; revision: number; action: string; renames: string | null; after: string };

const periodsIn = (membership: string): unknown => JSON.parse(membership).periods;

/**
 * For each of these members of a role, the latest entry that wrote the membership under these names, and did not just
 * take a period away. A request's grant does not count where it has been ended, or an earlier period outlasts it.
 */
function readWrites(db: Transaction, layer: string, role: string, users: string[], revision: number) {
  return db.$queryRaw<Written[]>`
    SELECT DISTINCT ON (key[3]) key[3] AS "user", actor, at, sequence, revision, action, renames, after
    FROM "LogChange" JOIN "LogEntry" USING (sequence)
    WHERE kind = 'membership' AND key[1] = ${layer} AND key[2] = ${role} AND key[3] = ANY(${users}::text[])
      AND after IS NOT NULL AND revision <= ${revision} AND action NOT IN ('grant.end', 'review.revoke')
      AND CASE WHEN action = 'grant.start' AND before IS NOT NULL THEN
        (key, before, after) NOT IN (
          SELECT key, after, before FROM "LogChange" JOIN "LogEntry" USING (sequence)
          WHERE action = 'grant.end' AND kind = 'membership' AND after IS NOT NULL AND revision <= ${revision})
        AND (SELECT max(coalesce(period ->> 'until', 'never') COLLATE "C") FROM json_array_elements(after::json -> 'periods') period)
          > (SELECT max(coalesce(period ->> 'until', 'never') COLLATE "C") FROM json_array_elements(before::json -> 'periods') period)
      ELSE true END
    ORDER BY key[3], sequence DESC`;
}

/** By user, the latest entry that gave or changed a membership. It looks back past renames, which give nothing. */
export async function readGrants(
  db: Transaction,
  layer: string,
  role: string,
  users: string[],
  revision: number,
): Promise<Map<string, Written>> {
  const writes = await readWrites(db, layer, role, users, revision);
  const grants = new Map(writes.map((write) => [write.user, write]));
  for (const ofOneEntry of groupBy(writes, ({ sequence }) => sequence).values()) {
    const entry = ofOneEntry[0]!;
    const backwards = (await readRenamesOf(db, entry)).toReversed().map(inverseOf);
    const formerKey = (user: string) =>
      backwards.reduce<Address>(addressAfter, { kind: "membership", key: [layer, role, user] }).key;
    const formerRole = formerKey(entry.user)[1]!;
    const formerId = (user: string) => formerKey(user)[2]!;
    const renamed = ofOneEntry.filter(({ user }) => formerRole !== role || formerId(user) !== user);
    if (renamed.length === 0) continue;
    const formerIds = renamed.map(({ user }) => formerId(user));
    const earlier = await readGrants(db, layer, formerRole, formerIds, entry.revision - 1);
    for (const { user, after } of renamed) {
      const grant = earlier.get(formerId(user));
      if (grant && sameData(periodsIn(grant.after), periodsIn(after))) grants.set(user, grant);
    }
  }
  return grants;
}

/** When each of these users was last allowed each permission, under any id that was theirs at the time. */
export async function readLastUses(db: Transaction, users: string[], revision: number) {
  const tenures = await readTenures(db, { kind: "user" }, users, revision);
  const ids = [...tenures].flatMap(([user, own]) => own.map((tenure) => ({ user, until: revision + 1, ...tenure })));
  return db.$queryRaw<{ user: string; type: string; operation: string; at: Date }[]>`
    SELECT tenure."user", type, operation, max(at) AS at FROM "DecisionRecord"
    JOIN json_to_recordset(${JSON.stringify(ids)}::json) AS tenure("user" text, name text, "from" int, until int)
      ON "userId" = tenure.name AND revision >= tenure."from" AND revision < tenure.until
    WHERE id > (SELECT max(id) FROM "DecisionRecord") - ${MOST_DECISIONS}::int AND reason IS NULL
    GROUP BY 1, 2, 3`;
}

/** How far back readLastUses looks. Undefined where nothing is logged. */
export async function readStartOfUses(db: Transaction): Promise<Date | undefined> {
  const [first] = await db.$queryRaw<{ at: Date }[]>`
    SELECT at FROM "DecisionRecord" WHERE id > (SELECT max(id) FROM "DecisionRecord") - ${MOST_DECISIONS}::int ORDER BY id LIMIT 1`;
  return first?.at;
}
