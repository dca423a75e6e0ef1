import { sameData } from "../base/json";
import { Refusal } from "../base/refusal";
import { Engine } from "../engine/engine";
import { collectYoungGarbageIfDue } from "../jobs/garbage";
import { restForDecisions } from "../jobs/rests";
import { inSlices } from "../jobs/slices";
import { changeOf, type Change } from "../policy/changes";
import { entitiesOf, joinKey, type Entities, type Kind, type Policy } from "../policy/model";
import { atOneMoment, type Database, type Transaction } from "./database";
import { latestRevision } from "./log";
import { readPolicyTables } from "./tables/read";

const REVISIONS_A_PAGE = 200;
const CHANGES_A_PAGE = 250;

const REST_MILLISECONDS = 2;

type SentChange = [kind: Kind, key: string[], after: Entities[Kind] | null];

/** What has just been read is then garbage at once, which costs nothing to collect. Entities are never altered. */
function shareEqualParts<Entity extends object>(stored: Entity, read: Entity): void {
  for (const part in read) if (sameData(stored[part], read[part])) read[part] = stored[part];
}

/**
 * One entry's changes, for the policy that they were made to. That has what each entity was before, so only the rest
 * is fetched, and each page as one text: decisions wait for whatever following allocates.
 */
async function readChangesTo(policy: Policy, db: Transaction, sequence: number): Promise<Change[]> {
  const changes: Change[] = [];
  for (let position = -1; ;) {
    const [page] = await db.$queryRaw<{ json: string | null; last: number }[]>`
      SELECT max(position) AS last, string_agg(
        '[' || to_json(kind)::text || ',' || to_json(key)::text || ',' || coalesce(after, 'null') || ']', ','
        ORDER BY position
      ) AS json
      FROM (
        SELECT * FROM "LogChange" WHERE sequence = ${sequence} AND position > ${position}
        ORDER BY position LIMIT ${CHANGES_A_PAGE}
      ) page`;
    const sent: SentChange[] = JSON.parse(`[${page?.json ?? ""}]`);
    for (const [kind, key, entity] of sent) {
      const before = entitiesOf(policy, kind).get(joinKey(...key));
      if (before && entity) shareEqualParts(before, entity);
      changes.push(changeOf(kind, before, entity ?? undefined));
    }
    if (!page || sent.length < CHANGES_A_PAGE) return changes;
    position = page.last;
    await restForDecisions(REST_MILLISECONDS);
    collectYoungGarbageIfDue();
  }
}

/** This process's compiled copy of the policy, kept up by following the log. */
export class LivePolicy {
  private advancing = Promise.resolve();
  /** This server's commit under way. The follower may see it in the log first, and need not fetch it. */
  expected?: { hash: string; changes: readonly Change[] };

  /** Called in the same turn in which a revision comes into force. */
  onAdvance?: () => void;

  private constructor(
    readonly engine: Engine,
    public revision: number,
    /** That of the revision's log entry. */
    private hash: string | undefined,
  ) {}

  static load(db: Database): Promise<LivePolicy> {
    return atOneMoment(db, async (transaction) => {
      const revision = await latestRevision(transaction);
      const entry = await transaction.logEntry.findUnique({ where: { revision } });
      return new LivePolicy(new Engine(await readPolicyTables(transaction), () => Date.now()), revision, entry?.hash);
    });
  }

  /** The engine as it is at this call, for work that awaits while it may change. Making it holds up no decision. */
  snapshot(): Promise<Engine> {
    return this.engine.memo("snapshot", () => inSlices(this.engine.forkInSteps()));
  }

  /** Only the live engine ever changes. */
  async steady(engine: Engine): Promise<Engine> {
    return engine === this.engine ? this.snapshot() : engine;
  }

  /** A commit and the follower may both bring a revision, so one that is here already is ignored. */
  advance(
    revision: number,
    hash: string,
    changesOf: () => Promise<readonly Change[]> | readonly Change[],
  ): Promise<void> {
    const advanced = this.advancing.then(async () => {
      if (revision <= this.revision) return;
      if (revision !== this.revision + 1)
        throw new Error(`The log jumps from revision ${this.revision} to ${revision}.`);
      const putInForce = await inSlices(this.engine.prepareInSteps(await changesOf()));
      putInForce();
      this.revision = revision;
      this.hash = hash;
      this.onAdvance?.();
      if (this.expected?.hash === hash) this.expected = undefined;
    });
    this.advancing = advanced.catch(() => undefined);
    return advanced;
  }

  async catchUp(db: Transaction): Promise<void> {
    for (let isBehind = true; isBehind;) {
      const { revision: known, hash: knownHash } = this;
      const entries = await db.logEntry.findMany({
        select: { sequence: true, revision: true, hash: true },
        where: { revision: { gte: known } },
        orderBy: { revision: "asc" },
        take: REVISIONS_A_PAGE,
      });
      // After a restore, or a failover that lost commits, other changes may have taken the same numbers.
      if (entries.find(({ revision }) => revision === known)?.hash !== knownHash)
        throw new Refusal(
          "unavailable",
          `The database no longer has this server's revision ${known}. Restart the server.`,
        );
      for (const { sequence, revision, hash } of entries.filter(({ revision }) => revision !== known)) {
        await this.advance(revision!, hash, () =>
          this.expected?.hash === hash ? this.expected.changes : readChangesTo(this.engine.policy, db, sequence),
        );
      }
      isBehind = entries.length === REVISIONS_A_PAGE;
    }
  }
}
