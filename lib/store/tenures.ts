// The log knows users and roles by name. Names change hands, so these find which name stood for one of them, and when.
import { groupBy, mustGet } from "../base/collections";
import { addressAfter, inverseOf, type Address } from "../policy/renames/rename";
import type { Transaction } from "./database";
import { undoneBy } from "./later-revisions";
import { readRenamesOf } from "./logged-renames";

/** The revisions in which one user or role went by a name, from the one that gave it. */
export interface Tenure {
  name: string;
  from: number;
  /** The revision that ended it, by a rename or a deletion. Absent for the latest name. */
  until?: number;
}

/** Users, or the roles of one layer. */
export type Namespace = { kind: "user" } | { kind: "role"; layer: string };

interface Arrival {
  name: string;
  isAdded: boolean;
  sequence: number;
  revision: number;
  action: string;
  note: string | null;
  renames: string | null;
}

const prefixOf = (space: Namespace) => (space.kind === "role" ? [space.layer] : []);

/** Newest first. Among several renames, a name can pass to another holder in what the log has as a mere change. */
function readArrivals(db: Transaction, space: Namespace, names: string[], revision: number) {
  const [layer = ""] = prefixOf(space);
  return db.$queryRaw<Arrival[]>`
    SELECT key[cardinality(key)] AS name, before IS NULL AS "isAdded", sequence, revision, action, note, renames
    FROM "LogChange" JOIN "LogEntry" USING (sequence)
    WHERE kind = ${space.kind} AND key[cardinality(key)] = ANY(${names}::text[])
      AND (kind = 'user' OR key[1] = ${layer})
      AND after IS NOT NULL AND (before IS NULL OR renames IS NOT NULL) AND revision <= ${revision}
    ORDER BY sequence DESC`;
}

/** For those who have these names at a revision, all the names that they have had since their creation, newest first. */
export async function readTenures(
  db: Transaction,
  space: Namespace,
  names: string[],
  revision: number,
): Promise<Map<string, Tenure[]>> {
  const tenures = new Map<string, Tenure[]>();
  const addressOf = (name: string): Address => ({ kind: space.kind, key: [...prefixOf(space), name] });
  const byEntry = groupBy(await readArrivals(db, space, names, revision), ({ sequence }) => sequence);
  for (const arrivals of byEntry.values()) {
    const entry = arrivals[0]!;
    const forwards = await readRenamesOf(db, entry);
    const backwards = forwards.toReversed().map(inverseOf);
    const nameAfter = (renames: typeof forwards, name: string) =>
      renames.reduce(addressAfter, addressOf(name)).key.at(-1) ?? name;

    /** Carries the tenures of some names on, with those of their earlier names up to the revision that ended them. */
    async function continueBack(earlierNames: Map<string, string>, until: number): Promise<void> {
      if (earlierNames.size === 0) return;
      const earlier = await readTenures(db, space, [...earlierNames.values()], until - 1);
      for (const [name, earlierName] of earlierNames)
        mustGet(tenures, name).push(...mustGet(earlier, earlierName).map((tenure) => ({ until, ...tenure })));
    }

    const renamed = new Map<string, string>();
    const created = new Map<string, string>();
    for (const { name, isAdded } of arrivals.filter(({ name }) => !tenures.has(name))) {
      const formerName = nameAfter(backwards, name);
      const isRenamed = formerName !== name && nameAfter(forwards, formerName) === name;
      if (!isRenamed && !isAdded && nameAfter(forwards, name) === name) continue;
      tenures.set(name, [{ name, from: entry.revision }]);
      if (isRenamed) renamed.set(name, formerName);
      else created.set(name, name);
    }
    await continueBack(renamed, entry.revision);
    // Undoing a deletion brings back the very one who was deleted.
    const undone = undoneBy(entry);
    if (undone !== undefined) await continueBack(created, undone);
  }
  for (const name of names) if (!tenures.has(name)) tenures.set(name, [{ name, from: 0 }]);
  return tenures;
}
