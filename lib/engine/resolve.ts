import { addTo, reach } from "../base/collections";
import type { Constraint } from "../policy/model";
import { byName, juniorsOf, seniorsOf, type ConstraintNode, type RoleNode } from "./nodes";
import { idsOf, type RoleIds } from "./role-ids";

export interface Breach {
  node: ConstraintNode;
  /** Those of the constraint's roles that are present: more than its max. */
  roles: RoleNode[];
}

export interface Resolution {
  /** What was asked for. */
  roots: readonly RoleNode[];
  breaches: readonly Breach[];
  /** The roots that no breach suspends. */
  kept: readonly RoleNode[];
  /** The kept roots with all they inherit. */
  roles: ReadonlySet<RoleNode>;
  ids: RoleIds;
}

const NO_BREACHES: readonly Breach[] = [];

/** Constraints of one form (no scope means `under`) that a set of roles breaks. */
export function breachesIn(roles: ReadonlySet<RoleNode>, scope: Constraint["scope"]): readonly Breach[] {
  let present: Map<ConstraintNode, RoleNode[]> | undefined;
  for (const role of roles) {
    for (const node of role.constraints)
      if (node.constraint.scope === scope) addTo((present ??= new Map()), node, role);
  }
  if (!present) return NO_BREACHES;
  return [...present]
    .filter(([node, found]) => found.length > node.constraint.max)
    .map(([node, found]) => ({ node, roles: found.sort(byName) }))
    .sort((left, right) => byName(left.node.constraint, right.node.constraint));
}

/** The roles of a breach, and all that inherit one. */
export function taintedBy(breaches: readonly Breach[]): Set<RoleNode> {
  return reach(
    breaches.flatMap(({ roles }) => roles),
    seniorsOf,
  );
}

/** The model's resolve: drops each root that is, or inherits, a role of a broken constraint. */
export function resolve(
  roots: readonly RoleNode[],
  scope: "assignment" | "session",
  closure: ReadonlySet<RoleNode> = reach(roots, juniorsOf),
): Resolution {
  const breaches = breachesIn(closure, scope);
  if (breaches.length === 0) return { roots, breaches, kept: roots, roles: closure, ids: idsOf(closure) };
  const tainted = taintedBy(breaches);
  const kept = roots.filter((root) => !tainted.has(root));
  const roles = reach(kept, juniorsOf);
  return { roots, breaches, kept, roles, ids: idsOf(roles) };
}
