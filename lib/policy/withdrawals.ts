import { sameData } from "../base/json";
import { forEachInSteps, type Work } from "../base/work";
import { changeOf, entityOf, keyOfChange, type Change } from "./changes";
import { endOf, startOf } from "./document/merge-periods";
import { entitiesOf, joinKey, type Entities, type Kind, type Period, type Policy } from "./model";

// A withdrawal takes access from named people: it ends or shortens a membership or a delegation, or disables or
// deletes a user. It goes ahead of changes that were asked for before it, and those must then not reverse it.

function liesWithin(inner: readonly Period[], outer: readonly Period[]): boolean {
  return inner.every((period) =>
    outer.some((other) => startOf(other) <= startOf(period) && endOf(period) <= endOf(other)),
  );
}

export function isWithdrawal({ kind, before, after }: Change): boolean {
  if (!before) return false;
  if (kind === "user") return !after || after.disabled;
  return (kind === "membership" || kind === "delegation") && (!after || liesWithin(after.periods, before.periods));
}

/**
 * Disabling a user may set their attributes too, and those values were checked against the old declarations.
 * And a user who is deleted cannot be made an owner.
 */
export function mayInvalidate(withdrawals: readonly Change[], changes: readonly Change[]): boolean {
  const setsValues = ({ kind, before, after }: Change) =>
    kind === "user" && after !== null && !sameData(before?.attributes, after.attributes);
  if (withdrawals.some(setsValues) && changes.some(({ kind }) => kind === "attribute")) return true;
  const deleted = new Set(
    withdrawals.flatMap(({ kind, before, after }) => (kind === "user" && !after ? before?.id : [])),
  );
  return changes.some(({ kind, after }) => kind === "role" && after?.owners?.some((id) => deleted.has(id)));
}

function usersNamedBy({ kind, after }: Change): string[] {
  if (kind === "membership" && after) return [after.user];
  return kind === "delegation" && after ? [after.by, after.to] : [];
}

/** What a change may still do to something that was withdrawn, and is now stored like this. */
function withoutRegranting(change: Change, stored: Entities[Kind] | undefined): Change {
  const rebased = changeOf(change.kind, stored, change.after ?? undefined);
  const { kind, before, after } = rebased;
  if (!after || isWithdrawal(rebased)) return rebased;
  if (kind === "user" && before) return { kind, before, after: { ...after, disabled: before.disabled } };
  return changeOf(kind, stored, stored);
}

export interface Overtaken {
  changes: Change[];
  /** Whether any of the given changes had to be altered. */
  isAltered: boolean;
  /** Those of the given changes that would have reversed a withdrawal. */
  reversals: Change[];
}

/** Fits settled changes to a policy in which these withdrawals came first. Only its first step reads the policy. */
export function* afterWithdrawalsInSteps(
  policy: Policy,
  planned: readonly Change[],
  withdrawals: readonly Change[],
): Work<Overtaken> {
  const idOf = (change: Change) => joinKey(change.kind, keyOfChange(change));
  const stored = new Map(withdrawals.map((made) => [idOf(made), entitiesOf(policy, made.kind).get(keyOfChange(made))]));
  const deletedUsers = new Set(
    withdrawals.flatMap((made) => (made.kind === "user" && !stored.get(idOf(made)) ? entityOf(made).id : [])),
  );
  const result: Overtaken = { changes: [], isAltered: false, reversals: [] };
  yield* forEachInSteps(planned, (change) => {
    const namesDeletedUser = usersNamedBy(change).some((id) => deletedUsers.has(id));
    if (!namesDeletedUser && !stored.has(idOf(change))) return result.changes.push(change);

    const fitted = namesDeletedUser ? undefined : withoutRegranting(change, stored.get(idOf(change)));
    if (!sameData(fitted, change)) result.isAltered = true;
    if (!sameData(fitted?.after, change.after)) result.reversals.push(change);
    if (fitted && !sameData(fitted.before, fitted.after)) result.changes.push(fitted);
  });
  return result;
}
