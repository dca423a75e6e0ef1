import { Engine } from "../engine/engine";
import type { Change } from "../policy/changes";
import { atOneMoment, type Database, type Transaction } from "./database";
import { latestRevision, policyChangeOf, readLog } from "./log";
import { readPolicyTables } from "./tables/read";

/** This process's compiled copy of the policy, kept up by following the log. */
export class LivePolicy {
  private constructor(
    readonly engine: Engine,
    public revision: number,
  ) {}

  static load(db: Database): Promise<LivePolicy> {
    return atOneMoment(db, async (transaction) => {
      const revision = await latestRevision(transaction);
      return new LivePolicy(new Engine(await readPolicyTables(transaction), () => Date.now()), revision);
    });
  }

  /** A commit and the follower may both bring a revision, so one that is here already is ignored. */
  advance(revision: number, changes: readonly Change[]): void {
    if (revision <= this.revision) return;
    if (revision !== this.revision + 1) throw new Error(`The log jumps from revision ${this.revision} to ${revision}.`);
    this.engine.apply(changes);
    this.revision = revision;
  }

  async catchUp(db: Transaction): Promise<void> {
    const known = this.revision;
    const latest = await latestRevision(db);
    if (latest < known)
      throw new Error(`The database is at revision ${latest}, behind this server's ${known}. Restart the server.`);
    if (latest <= this.revision) return;
    for await (const { revision, changes } of readLog(db, { after: this.revision }))
      this.advance(revision!, changes.map(policyChangeOf));
  }
}
