import { Engine } from "../engine/engine";
import type { Change } from "../policy/changes";
import { atOneMoment, type Database, type Transaction } from "./database";
import { latestRevision, policyChangeOf, readLog } from "./log";
import { inSlices } from "./slices";
import { readPolicyTables } from "./tables/read";

/** This process's compiled copy of the policy, kept up by following the log. */
export class LivePolicy {
  private advancing = Promise.resolve();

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

  /** The engine's snapshot at the revision of this call, made without holding up decisions. */
  snapshot(): Promise<Engine> {
    return inSlices(this.engine.snapshotting());
  }

  /** A commit and the follower may both bring a revision, so one that is here already is ignored. */
  advance(revision: number, changes: readonly Change[], hash: string): Promise<void> {
    const advanced = this.advancing.then(async () => {
      if (revision <= this.revision) return;
      if (revision !== this.revision + 1)
        throw new Error(`The log jumps from revision ${this.revision} to ${revision}.`);
      this.engine.apply(changes, await inSlices(this.engine.prepare(changes)));
      this.revision = revision;
      this.hash = hash;
    });
    this.advancing = advanced.catch(() => undefined);
    return advanced;
  }

  async catchUp(db: Transaction): Promise<void> {
    // Otherwise a revision that is on its way in would be fetched a second time.
    await this.advancing;
    const { revision: known, hash: knownHash } = this;
    const entries = await db.logEntry.findMany({
      select: { revision: true, hash: true },
      where: { revision: { gte: known } },
      orderBy: { revision: "asc" },
      take: 2,
    });
    // After a restore, or a failover that lost commits, other changes may have taken the same numbers.
    if (entries.find(({ revision }) => revision === known)?.hash !== knownHash)
      throw new Error(`The database no longer has this server's revision ${known}. Restart the server.`);
    if (entries.every(({ revision }) => revision === known)) return;
    for await (const { revision, changes, hash } of readLog(db, { after: this.revision }))
      await this.advance(revision!, changes.map(policyChangeOf), hash);
  }
}
