import { groupBy } from "../base/collections";
import { Refusal } from "../base/refusal";
import { joinWords } from "../base/text/phrases";
import { filterInSteps } from "../base/work";
import { inSlices } from "../jobs/slices";
import { entityOf, keyOfChange, type Change, type Plan } from "../policy/changes";
import { guardsInWords, liftedGuards } from "../policy/guards";
import { labelOf } from "../policy/labels";
import { copyPolicy, joinKey, type Policy } from "../policy/model";
import { settleChangesInSteps } from "../policy/settle";
import { afterWithdrawalsInSteps, isWithdrawal, mayInvalidate, type Overtaken } from "../policy/withdrawals";
import type { Transaction } from "./database";
import type { LivePolicy } from "./live-policy";
import { policyChangeOf } from "./log";

/** So few changes are stored in a moment, and hold up nobody. */
export const MOST_STORED_AT_ONCE = 500;
const MOST_NAMED = 20;
/** Each states the whole policy, so of two the later one wins, whatever the earlier one took away. */
const REPLACING = "policy.replace";
/** Two edits that are sent within this time of each other are a race, and either may win. */
const RACE_MILLISECONDS = 1000;

export interface Proposal {
  /** What kind of act this is, for the log: "policy.replace", "role.rename". */
  action: string;
  /** Gives the changes to this policy, which it must not alter. It may be called more than once. */
  plan(policy: Policy, revision: number): Plan | Promise<Plan>;
  /** The plan is made in a moment, as an edit's is, so it needs no copy of the policy. */
  isQuick?: boolean;
  /**
   * The plan states how things should be, as an import's does. Withdrawals that overtake it stay, and the rest of it is
   * stored. Any other plan is made again, and is refused if it would reverse one.
   */
  yieldsToWithdrawals?: boolean;
  /** The revision at which it was asked for, if it has waited since. What was withdrawn after that came later. */
  askedAt?: number;
  /** With no changes it takes nothing away, and so does not make a large commit give way. */
  waitsIfEmpty?: boolean;
  /** Confirms that guards may be lifted. */
  liftGuards?: boolean;
  /** Refuses the commit if the policy has moved on from this revision. */
  expectedRevision?: number;
}

/** Settled changes, and the revision that they apply to. */
export interface Prepared {
  plan: Plan;
  revision: number;
}

export const isSmall = ({ plan }: Prepared) => plan.changes.length <= MOST_STORED_AT_ONCE;
export const onlyWithdraws = (prepared: Prepared) => isSmall(prepared) && prepared.plan.changes.every(isWithdrawal);

const editsBetween = (after: number, upTo: number) => ({
  revision: { gt: after, lte: upTo },
  action: { not: REPLACING },
});

/** Of the revisions after one and up to another: the withdrawals, whether those are all, and whether any was a large change or a replacement. */
async function readWithdrawals(db: Transaction, after: number, upTo: number) {
  const entry = { ...editsBetween(after, upTo), changes: { none: { position: MOST_STORED_AT_ONCE } } };
  const logged = after === upTo ? [] : await db.logChange.findMany({ where: { entry } });
  const commits = [...groupBy(logged, ({ sequence }) => sequence).values()].map((rows) => rows.map(policyChangeOf));
  const withdrawing = commits.filter((changes) => changes.every(isWithdrawal));
  const total = upTo - after;
  return { withdrawals: withdrawing.flat(), areAll: withdrawing.length === total, hasLongOne: commits.length < total };
}

/** Those of the changes that are to a user or a role whose name was given up in these revisions. */
async function findStaleNames(db: Transaction, after: number, upTo: number, changes: readonly Change[]) {
  if (after === upTo) return [];
  const where = { entry: editsBetween(after, upTo), kind: { in: ["user", "role"] }, after: null };
  const givenUp = await db.logChange.findMany({ where, select: { kind: true, key: true } });
  if (givenUp.length === 0) return [];
  const names = new Set(givenUp.map(({ kind, key }) => joinKey(kind, ...key)));
  const isStale = (change: Change) => change.after !== null && names.has(joinKey(change.kind, keyOfChange(change)));
  return inSlices(filterInSteps(changes, isStale));
}

function changesInWords(changes: Change[]): string {
  const labels = changes.slice(0, MOST_NAMED).map((change) => labelOf(change.kind, entityOf(change)));
  const more = changes.length - labels.length;
  return joinWords(more > 0 ? [...labels, `${more} more`] : labels);
}

/** Whether a commit need not wait for its turn. */
export function mayGoAhead({ action, waitsIfEmpty }: Proposal, prepared: Prepared): boolean {
  if (waitsIfEmpty && prepared.plan.changes.length === 0) return false;
  return action !== REPLACING && onlyWithdraws(prepared);
}

/** Makes one commit's plan, and keeps it up with the revisions that land before it does. It takes no lock. */
export class Preparation {
  private readonly askedAt: number;
  private readonly startedAt = performance.now();

  constructor(
    private readonly live: LivePolicy,
    private readonly proposal: Proposal,
  ) {
    this.askedAt = proposal.askedAt ?? live.revision;
  }

  /** On the revision that is live at this call, or a later one. */
  async prepare(db: Transaction): Promise<Prepared> {
    const { live, proposal } = this;
    if (proposal.isQuick) {
      const { revision } = live;
      const attempt = this.prepareOn(db, live.engine.policy, revision);
      await attempt.catch(() => undefined);
      // If the policy changed under it, neither its plan nor its refusal means anything.
      if (live.revision === revision) return attempt;
    }
    return this.prepareOn(db, copyPolicy(live.engine.policy), live.revision);
  }

  /** The same changes for the live revision, if only withdrawals came between, and it yields to those. */
  async carryOver(db: Transaction, { plan, revision }: Prepared) {
    const { live, proposal } = this;
    if (revision === live.revision) return { plan, revision, isAltered: false };
    if (!proposal.yieldsToWithdrawals || proposal.expectedRevision !== undefined) return undefined;
    const latest = live.revision;
    const { withdrawals, areAll } = await readWithdrawals(db, revision, latest);
    if (!areAll || mayInvalidate(withdrawals, plan.changes) || live.revision !== latest) return undefined;
    const overtaken = await inSlices(afterWithdrawalsInSteps(live.engine.policy, plan.changes, withdrawals));
    return { plan: this.withoutReversals(plan, overtaken), revision: latest, isAltered: overtaken.isAltered };
  }

  async bringUpToDate(db: Transaction, prepared: Prepared): Promise<Prepared> {
    return (await this.carryOver(db, prepared)) ?? this.prepare(db);
  }

  private async prepareOn(db: Transaction, policy: Policy, revision: number): Promise<Prepared> {
    const { expectedRevision = revision, liftGuards } = this.proposal;
    if (expectedRevision !== revision)
      throw new Refusal("stale", `The policy has moved on from revision ${expectedRevision} to ${revision}.`);
    const proposed = await this.proposal.plan(policy, revision);
    const plan = { ...proposed, changes: await inSlices(settleChangesInSteps(policy, proposed.changes)) };

    const lifted = liftedGuards(plan);
    if (lifted.length > 0 && !liftGuards) {
      const message = `This would lift ${guardsInWords(lifted)}, which widens access, and needs to be confirmed.`;
      throw new Refusal("guards", message, { liftedGuards: lifted });
    }

    return { plan: await this.respectingLaterEdits(db, policy, revision, plan), revision };
  }

  /** What was asked for after this commit, and has landed before it, must not be undone by it unseen. */
  private async respectingLaterEdits(db: Transaction, policy: Policy, revision: number, planned: Plan): Promise<Plan> {
    const { yieldsToWithdrawals } = this.proposal;
    const { withdrawals, hasLongOne } = await readWithdrawals(db, this.askedAt, revision);
    const hasWaited = hasLongOne || performance.now() - this.startedAt > RACE_MILLISECONDS;
    let plan = planned;
    if (withdrawals.length > 0 && (hasWaited || yieldsToWithdrawals))
      plan = this.withoutReversals(plan, await inSlices(afterWithdrawalsInSteps(policy, plan.changes, withdrawals)));

    // Under its old name, someone would get back whatever has been taken from them under the new one.
    const stale = yieldsToWithdrawals ? await findStaleNames(db, this.askedAt, revision, plan.changes) : [];
    if (stale.length === 0) return plan;
    const cause = `This import has ${changesInWords(stale)}, renamed or deleted since it was sent.`;
    throw new Refusal("clash", `${cause} Nothing was imported. Bring the file up to date, or send it again as it is.`);
  }

  private withoutReversals(plan: Plan, { changes, reversals }: Overtaken): Plan {
    if (reversals.length === 0) return { ...plan, changes };
    const withdrawn = changesInWords(reversals);
    if (!this.proposal.yieldsToWithdrawals) {
      const remedy = "Look at it again, and repeat the change if it is still wanted.";
      throw new Refusal("clash", `While this change waited, access was taken away from ${withdrawn}. ${remedy}`);
    }
    const notice = `While this import ran, access was taken away, and the import has not given it back: ${withdrawn}.`;
    return { ...plan, changes, notices: [...(plan.notices ?? []), notice] };
  }
}
