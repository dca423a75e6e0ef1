import { mustGet } from "../../base/collections";
import { orderlyJson, sameData } from "../../base/json";
import { forEachInSteps, type Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { candidatesFor } from "../../engine/evaluate";
import type { RoleNode } from "../../engine/nodes";
import type { Change } from "../../policy/changes";
import type { Role } from "../../policy/model";
import { hasCondition, layerOf, permissionsGivenBy } from "./binding";
import { findIdleConditionsInSteps, type IdleCondition } from "./idle-conditions";

const conditionOf = ({ layer, rule, schedule }: Role) => [layer, rule, schedule];
const definitionOf = (role: Role) => orderlyJson({ ...role, name: undefined, description: undefined });
const nodeOf = ({ graph }: Engine, { layer, role }: IdleCondition) => mustGet(graph.roles[layer], role);

/** The roles whose conditions a change to this one could leave idle: its own, or those that it could cancel. */
function suspectsOf(engine: Engine, node: RoleNode): RoleNode[] {
  if (hasCondition(engine, node)) return [node];
  return [...permissionsGivenBy(engine, node)]
    .flatMap((permission) => candidatesFor(permission, layerOf(node)))
    .filter((other) => hasCondition(engine, other));
}

interface RoleChanges {
  /** The dynamic and object roles that are new or changed. */
  saved: RoleNode[];
  /** The names of the deleted roles, by their definitions, since a renamed role is among them. */
  deleted: Map<string, string>;
}

function* findRoleChangesInSteps({ graph }: Engine, changes: readonly Change[]): Work<RoleChanges> {
  const found: RoleChanges = { saved: [], deleted: new Map() };
  function note({ kind, before, after }: Change): void {
    if (kind !== "role") return;
    if (after && after.layer !== "static") found.saved.push(mustGet(graph.roles[after.layer], after.name));
    if (before && !after) found.deleted.set(definitionOf(before), before.name);
  }
  yield* forEachInSteps(changes, note, 1);
  return found;
}

/** The role as it was, if it had the same condition. */
function earlierSelfOf({ role }: RoleNode, before: Engine, { deleted }: RoleChanges): RoleNode | undefined {
  const roles = before.graph.roles[role.layer];
  const earlier = roles.get(role.name) ?? roles.get(deleted.get(definitionOf(role)) ?? role.name);
  return earlier && sameData(conditionOf(earlier.role), conditionOf(role)) ? earlier : undefined;
}

const isNoWorse = (now: IdleCondition, earlier: IdleCondition | undefined) =>
  earlier?.cause === now.cause && earlier.permissions.length >= now.permissions.length;

/** The conditions that these changes write and that would bind nobody, and those that they leave so. */
export function* findNewlyIdleInSteps(
  before: Engine,
  after: Engine,
  changes: readonly Change[],
  at: number,
): Work<IdleCondition[]> {
  // With no users yet, every condition is idle, and saying so helps nobody.
  if (after.policy.user.size === 0) return [];
  const roleChanges = yield* findRoleChangesInSteps(after, changes);
  const suspects = new Set<RoleNode>();
  for (const node of roleChanges.saved) {
    for (const suspect of suspectsOf(after, node)) suspects.add(suspect);
    yield 1;
  }
  const idle = yield* findIdleConditionsInSteps(after, [...suspects], at, "some");

  const earlierSelf = (condition: IdleCondition) => earlierSelfOf(nodeOf(after, condition), before, roleChanges);
  const unchanged = new Set(idle.flatMap((condition) => earlierSelf(condition) ?? []));
  const idleBefore = yield* findIdleConditionsInSteps(before, [...unchanged], at, "some");
  const known = new Map<RoleNode | undefined, IdleCondition>(idleBefore.map((old) => [nodeOf(before, old), old]));
  return idle.filter((condition) => !isNoWorse(condition, known.get(earlierSelf(condition))));
}
