import { sameData } from "../base/json";
import { finish, forEachInSteps, type Work } from "../base/work";
import { entitiesOf, keyOf, KINDS, put, type Entities, type Kind, type Policy } from "./model";
import type { Rename } from "./renames/rename";

/** One entity made (no before), altered, or deleted (no after). Both sides have the same key. */
export type Change = { [K in Kind]: { kind: K; before: Entities[K] | null; after: Entities[K] | null } }[Kind];

export interface Plan {
  changes: readonly Change[];
  /** In the order in which they were made. Guards and sessions go with them. */
  renames?: readonly Rename[];
  /** Why its renames might change a decision, in words. */
  doubts?: string[];
  /** An assignment or a delegation is refused where it would cause a conflict. Other changes may cause one. */
  refuseConflicts?: boolean;
  /** What its author should know and the changes do not show, as a few sentences however large the plan is. */
  notices?: string[];
}

export const changeOf = <K extends Kind>(kind: K, before: Entities[K] | undefined, after: Entities[K] | undefined) =>
  ({ kind, before: before ?? null, after: after ?? null }) as Change;

export const entityOf = <C extends Change>(change: C) => (change.after ?? change.before) as NonNullable<C["after"]>;
export const keyOfChange = (change: Change) => keyOf(change.kind, entityOf(change));

/** Whether an entity is there once these changes are made. A draft may delete a thing again after renaming it. */
export function remainsAfter(policy: Policy, changes: readonly Change[], kind: Kind, key: string): boolean {
  const change = changes.find((candidate) => candidate.kind === kind && keyOfChange(candidate) === key);
  return change ? change.after !== null : policy[kind].has(key);
}

export const diffPolicies = (from: Policy, to: Policy) => finish(diffPoliciesInSteps(from, to));

export function* diffPoliciesInSteps(from: Policy, to: Policy): Work<Change[]> {
  const changes: Change[] = [];
  for (const kind of KINDS) {
    const before = entitiesOf(from, kind);
    const after = entitiesOf(to, kind);
    yield* forEachInSteps(after, ([key, entity]) => {
      if (!sameData(before.get(key), entity)) changes.push(changeOf(kind, before.get(key), entity));
    });
    yield* forEachInSteps(before, ([key, entity]) => after.has(key) || changes.push(changeOf(kind, entity, undefined)));
  }
  return changes;
}

export function applyChangesInSteps(policy: Policy, changes: Iterable<Change>): Work<void> {
  return forEachInSteps(changes, (change) =>
    change.after ? put(policy, change.kind, change.after) : policy[change.kind].delete(keyOfChange(change)),
  );
}

export function invertChanges(changes: readonly Change[]): Change[] {
  return changes.map(({ kind, before, after }) => ({ kind, before: after, after: before }) as Change).reverse();
}

export interface Tally {
  added: number;
  changed: number;
  removed: number;
}

export function tallyChanges(changes: readonly Change[]): Partial<Record<Kind, Tally>> {
  const tallies: Partial<Record<Kind, Tally>> = {};
  for (const { kind, before, after } of changes) {
    const tally = (tallies[kind] ??= { added: 0, changed: 0, removed: 0 });
    if (!before) tally.added++;
    else if (after) tally.changed++;
    else tally.removed++;
  }
  return tallies;
}
