import { applyAndFindConflictsInSteps } from "../analysis/conflicts/arising";
import { LruCache } from "../base/collections";
import type { Engine } from "../engine/engine";
import { clearWhenCrowded, withinHeapInSteps } from "../jobs/heap";
import { inSlices } from "../jobs/slices";
import { Turns } from "../jobs/turns";
import type { LogEntry } from "../store/history";
import { readRenamesAt } from "../store/logged-renames";
import { hasChangedConstraintsSince } from "../store/outbox";
import { replayTo } from "../store/past";
import { readPolicyChanges } from "../store/read-log";
import type { Store } from "../store/store";
import { MOST_LISTED, NO_CONFLICTS, type FirstConflicts } from "./message";

const MOST_REMEMBERED = 10_000;

/**
 * Finds the conflicts that each revision caused, after the fact, so that no commit waits for it. It follows the log with
 * an engine of its own, and so a run of small revisions costs only their own size.
 */
export class ConflictTracer {
  private followed?: { engine: Engine; revision: number };
  private readonly byRevision = new LruCache<number, FirstConflicts>(MOST_REMEMBERED);
  private readonly turns = new Turns(1);

  constructor(private readonly store: Store) {
    clearWhenCrowded(this);
  }

  clear(): void {
    this.followed = undefined;
  }

  async conflictsOf(entry: LogEntry): Promise<FirstConflicts> {
    const { revision } = entry;
    if (revision === null) return NO_CONFLICTS;
    const remembered = () => this.byRevision.get(revision);
    const find = async () => remembered() ?? this.byRevision.set(revision, await this.trace(entry, revision));
    return remembered() ?? this.turns.take(find);
  }

  private async trace({ sequence, at }: LogEntry, revision: number): Promise<FirstConflicts> {
    const { db } = this.store;
    const { followed } = this;
    // Work that fails would leave the engine between two revisions.
    this.clear();
    if (!(await this.mayHaveHadConstraints(sequence, revision))) return NO_CONFLICTS;

    const engine = followed?.revision === revision - 1 ? followed.engine : await replayTo(this.store, revision - 1);
    const plan = { changes: await readPolicyChanges(db, sequence), renames: await readRenamesAt(db, revision) };
    const work = applyAndFindConflictsInSteps(engine, plan, at.getTime());
    const conflicts = await inSlices(withinHeapInSteps(work, "finding a revision's conflicts"));
    this.followed = { engine, revision };
    return conflicts.length === 0 ? NO_CONFLICTS : { first: conflicts.slice(0, MOST_LISTED), total: conflicts.length };
  }

  /** Most policies have none, and then no engine is needed. */
  private async mayHaveHadConstraints(sequence: number, revision: number): Promise<boolean> {
    const { db, live } = this.store;
    if (live.revision < revision) await live.catchUp(db);
    const hasSomeNow = [...live.engine.policy.constraint.values()].some(({ scope }) => scope === "assignment");
    return hasSomeNow || hasChangedConstraintsSince(db, sequence);
  }
}
