// Every user of the policy is a SCIM user. Each gets a record, and so an id, only once a directory could see them:
// an import then costs nothing more where there is no directory.
import { chunksOf } from "../../base/collections";
import { Batches } from "../../jobs/batches";
import { sharedState } from "../../jobs/shared-state";
import type { Database } from "../database";
import type { Store } from "../store";
import { readDirectorySettings, type DirectorySettings } from "./settings";
import { nameKeyOf, newScimId } from "./users";

const USERS_A_STATEMENT = 1000;

/** What a SCIM request starts from. */
export interface OpenDirectory {
  settings: DirectorySettings;
  /** The policy is at this revision or later, and the users of this one have their records. */
  revision: number;
  /** The ids that were ever deleted or renamed away, up to that revision. */
  givenUp: ReadonlySet<string>;
}

interface Arrival {
  id: string;
  isGivenUp: boolean;
}

function readAll(db: Database): Promise<Arrival[]> {
  return db.$queryRaw`
    SELECT id, false AS "isGivenUp" FROM "User" person
    WHERE NOT EXISTS (SELECT FROM "DirectoryUser" WHERE "userId" = person.id)
    UNION ALL
    SELECT DISTINCT key[1], true FROM "LogChange" WHERE kind = 'user' AND after IS NULL`;
}

function readSince(db: Database, revision: number): Promise<Arrival[]> {
  return db.$queryRaw`
    SELECT key[1] AS id, after IS NULL AS "isGivenUp" FROM "LogChange"
    WHERE sequence = ANY(ARRAY(SELECT sequence FROM "LogEntry" WHERE revision > ${revision})) AND kind = 'user'
      AND (after IS NULL OR (SELECT id FROM "DirectoryUser" WHERE "userId" = key[1]) IS NULL)`;
}

/** Gives false if it had to leave someone out, whom a commit is deleting or another server has enrolled meanwhile. */
async function insertRecords(db: Database, userIds: string[]): Promise<boolean> {
  const rows = userIds.map((userId) => ({ id: newScimId(), userId, nameKey: nameKeyOf(userId) }));
  const now = new Date();
  const inserted = await db.$executeRaw`
    INSERT INTO "DirectoryUser" (id, "userId", "nameKey", version, "createdAt", "modifiedAt")
    SELECT sent.id, sent."userId", sent."nameKey", 1, ${now}::timestamp, ${now}::timestamp
    FROM jsonb_to_recordset(${JSON.stringify(rows)}::text::jsonb) AS sent(id text, "userId" text, "nameKey" text)
    JOIN "User" person ON person.id = sent."userId"
    ORDER BY sent."userId"
    FOR KEY SHARE OF person SKIP LOCKED
    ON CONFLICT DO NOTHING`;
  return inserted === rows.length;
}

class Enrolment {
  /** Requests that come together share one round of queries. */
  readonly openings = new Batches<void, OpenDirectory>(async () => {
    const opened = await this.open();
    return () => opened;
  });
  private enrolledRevision?: number;
  private readonly givenUp = new Set<string>();

  constructor(private readonly store: Store) {}

  private async open(): Promise<OpenDirectory> {
    const { db, live } = this.store;
    await live.catchUp(db);
    const { revision } = live;
    if (revision !== this.enrolledRevision && (await this.enrol())) this.enrolledRevision = revision;
    return { settings: await readDirectorySettings(db), revision, givenUp: this.givenUp };
  }

  /** Gives false if some must be tried again. */
  private async enrol(): Promise<boolean> {
    const { db, live } = this.store;
    const since = this.enrolledRevision;
    const newIds = new Set<string>();
    for (const { id, isGivenUp } of await (since === undefined ? readAll(db) : readSince(db, since))) {
      if (isGivenUp) this.givenUp.add(id);
      else if (live.engine.policy.user.has(id)) newIds.add(id);
    }
    let isComplete = true;
    for (const chunk of chunksOf([...newIds].sort(), USERS_A_STATEMENT))
      isComplete = (await insertRecords(db, chunk)) && isComplete;
    return isComplete;
  }
}

/** Catches up with the policy, and gives each of its users a record. */
export function openDirectory(store: Store): Promise<OpenDirectory> {
  const all = sharedState("enrolment", () => new WeakMap<Database, Enrolment>());
  const enrolment = all.get(store.db) ?? new Enrolment(store);
  all.set(store.db, enrolment);
  return enrolment.openings.add();
}
