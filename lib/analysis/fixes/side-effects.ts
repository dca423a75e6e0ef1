import { compareText } from "../../base/text/unicode";
import type { Work } from "../../base/work";
import { joinKey, type Permission } from "../../policy/model";
import { permissionsOfAll } from "../access/ways";
import { comparisonsOf, instantsFor, newWays, reversed, type Comparison, type Outlook } from "./comparison";
import { findOpenedInSteps, type ObjectGroups } from "./opened-objects";
import { findWideningInSteps, type Target, type Widening } from "./widening";

/** All that a fix does besides allowing the request, from now on. */
export interface SideEffects {
  /** True only where the policy stays as it is: any change to it outlasts the request. */
  opensNothingElse: boolean;
  /** What it gives or widens. The requested permission is among them whenever the policy changes. */
  alsoGrants: Permission[];
  /** What it takes away, wholly or on some stored object. */
  takesAway: Permission[];
  /** Those who gain too, through what the user has lent them. */
  otherUsers: string[];
  widening?: Widening;
}

export const NO_SIDE_EFFECTS: SideEffects = { opensNothingElse: true, alsoGrants: [], takesAway: [], otherUsers: [] };

const keyOf = ({ type, operation }: Permission) => joinKey(type, operation);
const hasNewWays = (comparison: Comparison) => newWays(comparison).length > 0;

/** What the user's static roles list on either side, at any time. */
function permissionsAtStake(outlook: Outlook, userId: string): Permission[] {
  const instants = instantsFor(outlook, userId);
  const listed = [outlook.before, outlook.after].flatMap((engine) => {
    const entry = engine.directory.users.get(userId);
    const held = entry ? instants.flatMap((at) => [...engine.holdings.of(entry, at).held.roles]) : [];
    return [...permissionsOfAll(engine, new Set(held))];
  });
  const byKey = new Map(listed.map(({ type, operation }) => [keyOf({ type, operation }), { type, operation }]));
  return [...byKey.values()].sort((left, right) => compareText(keyOf(left), keyOf(right)));
}

/** A condition that only reads another value is no loss by itself, so a stored object must show it. */
function* isLostInSteps(comparisons: Comparison[], permission: Permission, objects: ObjectGroups): Work<boolean> {
  const narrowed = comparisons.map(reversed).filter(hasNewWays);
  if (narrowed.length === 0) return false;
  if (narrowed.some(({ before: remaining }) => remaining.ways.length === 0)) return true;
  const groups = yield* objects.ofPermissionInSteps(permission);
  const closed = yield* findOpenedInSteps(narrowed, permission.operation, groups);
  return closed.length > 0;
}

function* gainsAnythingInSteps(outlook: Outlook, userId: string): Work<boolean> {
  for (const permission of permissionsAtStake(outlook, userId)) {
    if (comparisonsOf(outlook, userId, permission).some(hasNewWays)) return true;
    yield 1;
  }
  return false;
}

/** For a change to one user's own record and roles. */
export function* findSideEffectsInSteps(outlook: Outlook, target: Target, objects: ObjectGroups): Work<SideEffects> {
  const alsoGrants: Permission[] = [];
  const takesAway: Permission[] = [];
  for (const permission of permissionsAtStake(outlook, target.userId)) {
    const comparisons = comparisonsOf(outlook, target.userId, permission);
    if (keyOf(permission) === keyOf(target.permission) || comparisons.some(hasNewWays)) alsoGrants.push(permission);
    if (yield* isLostInSteps(comparisons, permission, objects)) takesAway.push(permission);
    yield 1;
  }

  const otherUsers: string[] = [];
  for (const borrower of borrowersOf(outlook, target.userId)) {
    if (yield* gainsAnythingInSteps({ ...outlook, chosen: undefined }, borrower)) otherUsers.push(borrower);
  }
  const widening = yield* findWideningInSteps(outlook, target, objects);
  return { opensNothingElse: false, alsoGrants, takesAway, otherUsers, widening };
}

function borrowersOf({ after }: Outlook, userId: string): string[] {
  const loans = after.directory.users.get(userId)?.lent ?? [];
  return [...new Set(loans.map(({ to }) => to))].filter((id) => id !== userId).sort(compareText);
}
