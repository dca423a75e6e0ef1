import { compareText } from "../../base/text/unicode";
import { sortInSteps, type Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import type { Change } from "../../policy/changes";
import type { Rename } from "../../policy/renames/rename";
import type { AccessChange, Effect } from "./access-change";
import { Comparer } from "./comparer";
import { RenamedObjects } from "./renamed-objects";
import { UserRenames } from "./renamed-users";
import { findScopeInSteps, type ImpactScope } from "./scope";
import { findTotalsInSteps, type Totals } from "./totals";

export type ImpactRow = AccessChange & { user: string };

/** Users who are affected alike share their list, since one edit may reach millions of pairs. */
export interface Impact {
  /** Their changes are those of the present and those that come later. */
  users: { id: string; changes: readonly AccessChange[] }[];
  totals: Totals;
}

/** Every row: those of later instants and those about sessions too. */
export function* allRowsOf({ users }: Pick<Impact, "users">): Iterable<ImpactRow> {
  for (const { id, changes } of users) for (const change of changes) yield { user: id, ...change };
}

/** The rows of the present instant in which more differs than the roles that a session needs. */
export function* rowsOf(impact: Pick<Impact, "users">, effect?: Effect): Iterable<ImpactRow> {
  for (const row of allRowsOf(impact))
    if (row.from === undefined && !row.sessionsOnly && (!effect || row.effect === effect)) yield row;
}

/**
 * Compares what each user could be allowed, in every session, from one instant on. Given an instant for each side,
 * it compares just those two. The changes lead from before to after.
 */
export function* findImpactInSteps(
  before: Engine,
  after: Engine,
  changes: readonly Change[],
  at: number,
  beforeAt = at,
): Work<Impact> {
  const scope = yield* findScopeInSteps(before, after, changes, at, beforeAt);
  return yield* findImpactWithinInSteps(scope, before, after, at, beforeAt);
}

export function* findImpactWithinInSteps(
  scope: ImpactScope,
  before: Engine,
  after: Engine,
  at: number,
  beforeAt: number,
  renames: readonly Rename[] = [],
): Work<Impact> {
  const comparer = new Comparer({ before, after }, scope, { before: beforeAt, after: at }, new RenamedObjects(renames));
  const renamed = new UserRenames(before, after, renames);
  const users: Impact["users"] = [];
  const most = scope.users?.size ?? before.policy.user.size + scope.touchedUsers.size;
  let compared = 0;
  for (const id of renamed.including(scope.users ?? everyone(before, scope))) {
    for (const entries of renamed.peopleCalled(id)) {
      const changes = comparer.changesFor(entries);
      if (changes.length > 0) users.push({ id, changes });
    }
    yield Math.min(1, compared++ / most);
  }
  const totals = yield* findTotalsInSteps(users);
  return { users: yield* sortInSteps(users, (left, right) => compareText(left.id, right.id), 1), totals };
}

function* everyone({ policy }: Engine, { touchedUsers }: ImpactScope): Iterable<string> {
  yield* policy.user.keys();
  for (const id of touchedUsers) if (!policy.user.has(id)) yield id;
}
