// What the two logs know of each grant, read for all of them at once.
import { groupBy } from "../../base/collections";
import { joinKey } from "../../policy/model";
import type { Transaction } from "../database";
import { readGrants, readLastUses, readStartOfUses, type Grant } from "../member-records";
import { readTenures } from "../tenures";

export type LoggedGrant = Grant & { action: string; note: string | null };

type LoggedWrite = LoggedGrant & { kind: string; key: string[]; isRename: boolean; isGrantOnTop: boolean };

/** By kind and key, the latest entry that gave or changed each static membership and each delegation. */
export async function readAllGrants(
  db: Transaction,
  roles: string[],
  revision: number,
): Promise<Map<string, LoggedGrant>> {
  const writes = await db.$queryRaw<LoggedWrite[]>`
    SELECT DISTINCT ON (kind, key) kind, key, actor, at, sequence, action, CASE action WHEN 'grant.start' THEN note END AS note,
      renames IS NOT NULL OR action LIKE '%.rename' AS "isRename", action = 'grant.start' AND before IS NOT NULL AS "isGrantOnTop"
    FROM "LogChange" JOIN "LogEntry" USING (sequence)
    WHERE (kind = 'membership' AND key[1] = 'static' AND key[2] = ANY(${roles}::text[]) OR kind = 'delegation')
      AND after IS NOT NULL AND revision <= ${revision} AND action NOT IN ('grant.end', 'review.revoke')
    ORDER BY kind, key, sequence DESC`;
  // A rename gives nothing, and it is better to name nobody than whoever renamed.
  const grants = new Map<string, LoggedGrant>();
  for (const write of writes) if (!write.isRename) grants.set(joinKey(write.kind, ...write.key), write);

  const toTrace = writes.filter(
    ({ kind, isRename, isGrantOnTop }) => kind === "membership" && (isRename || isGrantOnTop),
  );
  for (const [role, ofRole] of groupBy(toTrace, ({ key }) => key[1] ?? "")) {
    const earlier = await readGrants(
      db,
      "static",
      role,
      ofRole.map(({ key }) => key[2] ?? ""),
      revision,
    );
    for (const [user, grant] of earlier) {
      const key = joinKey("membership", "static", role, user);
      if (grants.get(key)?.sequence !== grant.sequence) grants.set(key, { ...grant, note: null });
    }
  }
  return grants;
}

export interface Move {
  sequence: number;
  former: string;
}

/** By user, the latest time that their attribute `department` went from one value to another, under any of their ids. */
export async function readMoves(db: Transaction, users: string[], revision: number): Promise<Map<string, Move>> {
  const rows = await db.$queryRaw<(Move & { id: string; revision: number })[]>`
    SELECT id, sequence, revision, former FROM (
      SELECT key[1] AS id, sequence, revision,
        before::jsonb #>> '{attributes,department}' AS former, after::jsonb #>> '{attributes,department}' AS latter
      FROM "LogChange" JOIN "LogEntry" USING (sequence)
      WHERE kind = 'user' AND before LIKE '%"department"%' AND after IS NOT NULL AND revision <= ${revision}
    ) edits WHERE former <> latter ORDER BY sequence`;
  if (rows.length === 0) return new Map();
  const byId = groupBy(rows, ({ id }) => id);
  const moves = new Map<string, Move>();
  for (const [user, tenures] of await readTenures(db, { kind: "user" }, users, revision)) {
    const [latest] = tenures.flatMap(
      ({ name, from, until = Infinity }) =>
        byId.get(name)?.findLast((row) => row.revision >= from && row.revision < until) ?? [],
    );
    if (latest) moves.set(user, latest);
  }
  return moves;
}

/** What each user was last allowed, and how far back that is known. With no start, nothing is. */
export async function readUses(db: Transaction, users: string[], revision: number) {
  const since = await readStartOfUses(db);
  return { since, byUser: groupBy(since ? await readLastUses(db, users, revision) : [], ({ user }) => user) };
}
