import { conflictRefusal, conflictsCausedBy } from "../analysis/conflicts/conflicts";
import { Refusal } from "../base/refusal";
import type { Engine } from "../engine/engine";
import type { Watch } from "../jobs/slices";
import type { Change, Plan } from "../policy/changes";
import { guardsInWords, liftedGuards } from "../policy/guards";
import { followInAccounts } from "./account-links";
import { notify, type Transaction } from "./database";
import { followedOf } from "./followed";
import { undoneBy } from "./later-revisions";
import { GAVE_WAY, givingWay, lanesOf, lockLog, lockLogUnlessInTheWay, urgently, withPolicyLock } from "./locks";
import { appendToLog, latestRevision, loggedPolicyChanges, type Actor } from "./log";
import { renamesInWords, renamesToList } from "./logged-renames";
import { isSmall, mayGoAhead, onlyWithdraws, Preparation, type Prepared, type Proposal } from "./prepare-commit";
import { followInRequests } from "./requests/follow";
import { followInReviews } from "./reviews/follow";
import { snapshotIfDue } from "./snapshots";
import type { Store } from "./store";
import { touchGroups } from "./tables/directory";
import { writeChanges } from "./tables/write";

export interface Commit extends Proposal {
  actor: Actor;
  note?: string;
  /** Happens in the commit's own transaction, even where the policy stays as it is. */
  alongside?(transaction: Transaction): Promise<void>;
  /** The same, once the tables and the log are written. It is given the new revision, if there is one. */
  afterwards?(transaction: Transaction, revision: number | undefined): Promise<void>;
  onProgress?(fraction: number): void;
}

export interface Committed {
  revision: number;
  changes: readonly Change[];
  notices: string[];
}

// Roughly, of the time that a large commit takes. The rest is putting it in force.
const TABLES_SHARE = 0.75;
const LOG_SHARE = 0.2;
const MOST_ATTEMPTS = 20;
const MOST_YIELDS_OF_THE_LOG = 100;
/**
 * A steady stream of revocations would never let an entry be finished. So after this many yields, one with so few
 * changes that it is written in under a second keeps the log's lock to the end.
 */
const KEEPS_THE_LOG = { afterYields: 10, mostChanges: 20_000 };

const keptGivingWay = () =>
  new Refusal("clash", "This change kept giving way to revocations, and was not stored. Send it again, or in parts.");

/** Rolls the transaction back, for another attempt. It never leaves this file. */
const START_AGAIN = new Error("The commit gave way.");

export function refuseConflicts(engine: Engine, plan: Plan): void {
  const conflicts = plan.refuseConflicts ? conflictsCausedBy(engine, plan.changes, engine.clock()) : [];
  if (conflicts.length > 0) throw conflictRefusal(conflicts);
}

/**
 * The one way to change the policy: all of it or nothing, logged, and in force in this process before it returns.
 * Commits take turns, except that a withdrawal goes ahead of the others, and of a large one that is being stored.
 */
export async function commit(store: Store, request: Commit): Promise<Committed> {
  const { db, live } = store;
  await live.catchUp(db);
  const preparation = new Preparation(live, request);
  let prepared: Prepared | undefined = await preparation.prepare(db);
  if (isSmall(prepared)) return new CommitWriter(store, request, preparation, prepared).commit();

  // A large plan takes too much memory to wait in line, so it is made again when its turn comes.
  const { large } = lanesOf(db);
  if (!large.isFree) prepared = undefined;
  return large.take(async () => {
    prepared ??= await preparation.prepare(db);
    return new CommitWriter(store, request, preparation, prepared).commit();
  });
}

/** Each way of writing gives the hash of the new log entry, or undefined if there was nothing to change. */
class CommitWriter {
  constructor(
    private readonly store: Store,
    private readonly request: Commit,
    private readonly preparation: Preparation,
    private prepared: Prepared,
  ) {}

  async commit(): Promise<Committed> {
    const { db, live } = this.store;
    const hash = await this.write();
    const { changes, notices = [] } = this.prepared.plan;
    if (hash === undefined) return { revision: this.prepared.revision, changes, notices };
    const revision = this.prepared.revision + 1;
    await live.advance(revision, hash, () => changes);
    await snapshotIfDue(db, live);
    return { revision, changes, notices };
  }

  private async write(): Promise<string | undefined> {
    const { db, live } = this.store;
    for (let attempts = 0; attempts < MOST_ATTEMPTS; attempts++) {
      if (this.prepared.plan.changes.length === 0 && !this.request.alongside) return undefined;
      // A slow plan that others keep overtaking must take its turn in the end.
      const goesAhead = mayGoAhead(this.request, this.prepared) && (this.request.isQuick || attempts < 2);
      try {
        if (!goesAhead) return await withPolicyLock(db, (transaction) => this.writeInTurn(transaction));
        return await urgently(db, (transaction) => this.writeAtOnce(transaction, onlyWithdraws));
      } catch (error) {
        if (error !== START_AGAIN) throw error;
      }
      await live.catchUp(db);
      this.prepared = await this.preparation.bringUpToDate(db, this.prepared);
    }
    throw keptGivingWay();
  }

  private async writeInTurn(transaction: Transaction): Promise<string | undefined> {
    const { live } = this.store;
    await live.catchUp(transaction);
    this.prepared = await this.preparation.bringUpToDate(transaction, this.prepared);
    if (isSmall(this.prepared)) return this.writeAtOnce(transaction, isSmall);

    refuseConflicts(live.engine, this.prepared.plan);
    await this.writeLargeTables(transaction);
    return this.logLarge(transaction);
  }

  /** All under the log's lock, provided that the plan for the latest revision is still of this kind. */
  private async writeAtOnce(transaction: Transaction, fits: (prepared: Prepared) => boolean) {
    const { live } = this.store;
    const { preparation, request } = this;
    await lockLog(transaction);
    await request.actor.confirm?.(transaction);
    await live.catchUp(transaction);
    const current = await (request.isQuick
      ? preparation.bringUpToDate(transaction, this.prepared)
      : preparation.carryOver(transaction, this.prepared));
    if (!current) throw START_AGAIN;
    this.prepared = current;
    if (!fits(current)) throw START_AGAIN;

    await request.alongside?.(transaction);
    if (current.plan.changes.length === 0) {
      await request.afterwards?.(transaction, undefined);
      return undefined;
    }
    refuseConflicts(live.engine, current.plan);
    await writeChanges(transaction, live.engine.policy, current.plan);
    return this.log(transaction);
  }

  /** Without the log's lock, so that all else goes on. It starts again if a withdrawal needs one of its rows. */
  private async writeLargeTables(transaction: Transaction): Promise<void> {
    const { db, live } = this.store;
    const { plan, revision } = this.prepared;
    const onProgress = (fraction: number) => this.request.onProgress?.(fraction * TABLES_SHARE);
    const outcome = await givingWay(db, transaction, (signal) =>
      writeChanges(transaction, live.engine.policy, plan, { signal, onProgress }),
    ).catch(async (error) => {
      // A row may refer to a user who has been deleted meanwhile.
      if ((await latestRevision(db)) !== revision) return GAVE_WAY;
      throw error;
    });
    if (outcome === GAVE_WAY) throw START_AGAIN;
  }

  /** Giving way here takes back the log entry alone, and keeps the tables' rows. */
  private async logLarge(transaction: Transaction): Promise<string> {
    const { db, live } = this.store;
    const onProgress = (fraction: number) => this.request.onProgress?.(TABLES_SHARE + fraction * LOG_SHARE);
    await transaction.$executeRaw`SAVEPOINT tables_written`;
    for (let yields = 0; yields < MOST_YIELDS_OF_THE_LOG; yields++) {
      if (!(await lockLogUnlessInTheWay(transaction))) throw START_AGAIN;
      await this.request.actor.confirm?.(transaction);
      await live.catchUp(transaction);
      const current = await this.preparation.carryOver(transaction, this.prepared);
      if (!current || current.isAltered) throw START_AGAIN;
      this.prepared = current;
      await this.request.alongside?.(transaction);

      const isBrief = current.plan.changes.length <= KEEPS_THE_LOG.mostChanges;
      if (isBrief && yields >= KEEPS_THE_LOG.afterYields) return this.log(transaction, { onProgress });
      const hash = await givingWay(db, transaction, (signal) => this.log(transaction, { signal, onProgress }));
      if (hash !== GAVE_WAY) return hash;
      // This also gives up the log's lock.
      await transaction.$executeRaw`ROLLBACK TO SAVEPOINT tables_written`;
    }
    throw keptGivingWay();
  }

  private async log(transaction: Transaction, { signal, onProgress }: Watch = {}): Promise<string> {
    const { actor, action } = this.request;
    const { plan } = this.prepared;
    const { changes } = plan;
    const revision = this.prepared.revision + 1;
    const renames = renamesToList(action, plan.renames ?? []);
    const lifted = liftedGuards(plan);
    const lifting = lifted.length > 0 ? `Lifted ${guardsInWords(lifted)}.` : "";
    const hash = await appendToLog(transaction, {
      actor,
      action,
      note: [this.request.note, lifting, renamesInWords(renames)].filter(Boolean).join(" "),
      revision,
      renames,
      changes: loggedPolicyChanges(changes),
      signal,
      onWritten: (written) => onProgress?.(written / changes.length),
    });
    await touchGroups(transaction, changes);
    await this.request.afterwards?.(transaction, revision);
    const followed = followedOf(this.store.live.engine.policy, plan, revision);
    await followInAccounts(transaction, actor, followed);
    await followInRequests(transaction, actor, followed);
    await followInReviews(transaction, { ...followed, undoes: undoneBy({ action, note: this.request.note ?? null }) });
    this.store.live.expected = { hash, changes };
    await notify(transaction, "policy", String(revision));
    return hash;
  }
}
