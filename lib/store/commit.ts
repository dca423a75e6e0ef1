import { conflictRefusal, conflictsCausedBy } from "../analysis/conflicts/conflicts";
import { Refusal } from "../base/refusal";
import type { Engine } from "../engine/engine";
import { inSlices } from "../jobs/slices";
import type { Change, Plan } from "../policy/changes";
import { guardsInWords, liftedGuards } from "../policy/guards";
import type { Policy } from "../policy/model";
import { settleChangesInSteps } from "../policy/settle";
import { notify, type Transaction } from "./database";
import { actUnderLogLock, appendToLog, loggedPolicyChanges, type Actor } from "./log";
import { renamesInWords, renamesToList } from "./logged-renames";
import { snapshotIfDue } from "./snapshots";
import type { Store } from "./store";
import { writeChanges } from "./tables/write";

export interface Commit {
  actor: Actor;
  /** What kind of act this is, for the log: "policy.replace", "role.rename". */
  action: string;
  note?: string;
  /** Gives the changes, seeing the latest policy. It must not alter that policy. */
  plan(policy: Policy, transaction: Transaction): Plan | Promise<Plan>;
  /** Confirms that guards may be lifted. */
  liftGuards?: boolean;
  /** Refuses the commit if the policy has moved on from this revision. */
  expectedRevision?: number;
  onProgress?(fraction: number): void;
}

export interface Committed {
  revision: number;
  changes: Change[];
}

// Roughly, of the time that a large commit takes. The rest is putting it in force.
const TABLES_SHARE = 0.75;
const LOG_SHARE = 0.2;
/** So few changes are stored before anyone could read how far it is. */
const MOST_UNWATCHED = 500;

export function refuseConflicts(engine: Engine, plan: Plan): void {
  const conflicts = plan.refuseConflicts ? conflictsCausedBy(engine, plan.changes, engine.clock()) : [];
  if (conflicts.length > 0) throw conflictRefusal(conflicts);
}

/** The one way to change the policy: all of it or nothing, logged, and in force here before it returns. */
export async function commit({ db, live }: Store, request: Commit): Promise<Committed> {
  const { hash, ...committed } = await actUnderLogLock(
    db,
    request.actor,
    async (transaction): Promise<Committed & { hash?: string }> => {
      await live.catchUp(transaction);
      const { engine } = live;
      if (request.expectedRevision !== undefined && request.expectedRevision !== live.revision) {
        throw new Refusal(
          "stale",
          `The policy has moved on from revision ${request.expectedRevision} to ${live.revision}.`,
        );
      }
      const proposed = await request.plan(engine.policy, transaction);
      const changes = await inSlices(settleChangesInSteps(engine.policy, proposed.changes));
      const plan = { ...proposed, changes };
      if (changes.length === 0) return { revision: live.revision, changes };

      const lifted = liftedGuards(plan);
      if (lifted.length > 0 && !request.liftGuards) {
        const message = `This would lift ${guardsInWords(lifted)}, which widens access, and needs to be confirmed.`;
        throw new Refusal("guards", message, { liftedGuards: lifted });
      }
      refuseConflicts(engine, plan);

      const revision = live.revision + 1;
      const renames = renamesToList(request.action, plan.renames ?? []);
      const lifting = lifted.length > 0 ? `Lifted ${guardsInWords(lifted)}.` : "";
      const note = [request.note, lifting, renamesInWords(renames)].filter(Boolean).join(" ");
      const onProgress = changes.length > MOST_UNWATCHED ? request.onProgress : undefined;
      await writeChanges(transaction, engine.policy, plan, (fraction) => onProgress?.(fraction * TABLES_SHARE));
      const hash = await appendToLog(transaction, {
        ...request,
        note,
        revision,
        renames,
        changes: loggedPolicyChanges(changes),
        onWritten: (written) => onProgress?.(TABLES_SHARE + (written / changes.length) * LOG_SHARE),
      });
      live.expected = { hash, changes };
      await notify(transaction, "policy", String(revision));
      return { revision, changes, hash };
    },
  );
  if (hash === undefined) return committed;
  await live.advance(committed.revision, hash, () => committed.changes);
  await snapshotIfDue(db, live);
  return committed;
}
