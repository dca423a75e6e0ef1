import type { Work } from "../../base/work";
import { sortedBy } from "./cover/effort";
import { sharedBy, transpose } from "./cover/matrix";
import type { Mining, MinedRole } from "./mined-roles";

type Shape = Pick<MinedRole, "holders" | "permissions" | "matched">;

/** A proposal's place in the hierarchy. */
export interface Placed<Role> {
  role: Role;
  inherits: Role[];
  /** What no junior gives. */
  lists: number[];
  /** The holders who have it neither through a senior nor by its rule. */
  members: number[];
}

function without(all: number[], others: number[][]): number[] {
  const left = new Set(all);
  for (const list of others) for (const item of list) left.delete(item);
  return [...left];
}

/**
 * A role inherits those whose permissions are all among its own. Any choice of proposals can be arranged, and each
 * still gives the same to the same users, so that dropping one takes away only what no other gives.
 */
export function* arrangeInSteps<Role extends Shape>(
  roles: readonly Role[],
  permissionCount: number,
): Work<Placed<Role>[]> {
  const byPermission = transpose(
    roles.map(({ permissions }) => permissions),
    permissionCount,
  );
  const above: number[][] = [];
  for (const [index, { permissions }] of roles.entries()) {
    above.push(sharedBy(byPermission, permissions).filter((other) => other !== index));
    yield index / roles.length / 2;
  }
  const below = transpose(above, roles.length);
  const juniors: number[][] = [];
  for (const candidates of below) {
    const reached = new Set<number>();
    const nearest = sortedBy(candidates, (junior) => -roles[junior]!.permissions.length).filter((junior) => {
      if (reached.has(junior)) return false;
      for (const further of below[junior]!) reached.add(further);
      return true;
    });
    juniors.push(nearest);
    yield 0.5;
  }
  const seniors = transpose(juniors, roles.length);
  const placed: Placed<Role>[] = [];
  for (const [index, role] of roles.entries()) {
    const inherits = juniors[index]!.map((junior) => roles[junior]!);
    const inherited = inherits.map(({ permissions }) => permissions);
    const fromAbove = seniors[index]!.map((senior) => roles[senior]!.holders);
    const members = without(role.holders, [role.matched, ...fromAbove]);
    placed.push({ role, inherits, lists: without(role.permissions, inherited), members });
    yield 0.5 + index / roles.length / 2;
  }
  return placed;
}

/** What users lose when only some proposals are kept. */
export function lossOf({ users, permissions, proposals }: Mining, isKept: (index: number) => boolean) {
  const rolesOfUser = transpose(
    proposals.map(({ holders }) => holders),
    users.length,
  );
  const seenFor = new Int32Array(permissions.length).fill(-1);
  return rolesOfUser.flatMap((roles, user) => {
    if (roles.every(isKept)) return [];
    const unseen = (role: number) =>
      proposals[role]!.permissions.filter((permission) => {
        const isUnseen = seenFor[permission] !== user;
        seenFor[permission] = user;
        return isUnseen;
      });
    roles.filter(isKept).forEach(unseen);
    const lost = roles.flatMap(unseen);
    return lost.length > 0 ? { user, permissions: lost } : [];
  });
}
