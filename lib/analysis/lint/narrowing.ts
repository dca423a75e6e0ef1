import { reach } from "../../base/collections";
import { joinFew, quote } from "../../base/text/phrases";
import { filterInSteps, type Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { candidatesFor } from "../../engine/evaluate";
import { seniorsOf, type PermissionNode, type RoleNode } from "../../engine/nodes";
import type { NarrowingLayer } from "../../policy/model";
import { isNeverTrue } from "../../rules/logic";
import { hasCondition, layerOf, openRolesFor, permissionsGivenBy } from "./binding";
import { aboutRole, permissionInWords, type Finding } from "./finding";
import { findIdleConditionsInSteps } from "./idle-conditions";
import type { Occupancy } from "./occupancy";

/** Whether roles list a permission in this layer, and nobody is eligible for any of them. */
function lacksEligible(permission: PermissionNode, layer: NarrowingLayer, { direct }: Occupancy): boolean {
  const candidates = candidatesFor(permission, layer);
  return candidates.length > 0 && !candidates.some((node) => direct.has(node));
}

function eligibilityFinding(engine: Engine, node: RoleNode, occupancy: Occupancy): Finding | undefined {
  const { direct, all } = occupancy;
  if (direct.has(node)) return undefined;
  const found = (predicate: string) =>
    aboutRole("nobody-eligible", node, `has nobody who is eligible for it${predicate}`);
  if (all.has(node)) {
    // With no condition of its own, it is only a set of permissions for its seniors to share.
    if (!hasCondition(engine, node)) return undefined;
    const seniors = [...reach(node.seniors, seniorsOf)].filter((senior) => direct.has(senior));
    return found(
      `. It counts only through ${joinFew(seniors.map(({ name }) => quote(name)))}, where its own condition is not checked`,
    );
  }
  const layer = layerOf(node);
  const closed = [...permissionsGivenBy(engine, node)].filter(
    (permission) => permission.listedBy.static.size > 0 && lacksEligible(permission, layer, occupancy),
  );
  if (closed.length === 0) return found("");
  return found(`, so nobody can pass the ${layer} guard of ${joinFew(closed.map(permissionInWords))}`);
}

export function* eligibilityFindings(engine: Engine, nodes: RoleNode[], occupancy: Occupancy) {
  for (const node of nodes)
    yield node.role.layer === "static" ? undefined : eligibilityFinding(engine, node, occupancy);
}

/** A rule that is always or never true has a finding of its own, so what follows from it is left out. */
export function* findCancelledInSteps(engine: Engine, nodes: RoleNode[], at: number): Work<Finding[]> {
  const { roles, vocabulary } = engine.graph;
  const mayBeCancelled = (node: RoleNode) =>
    hasCondition(engine, node) &&
    [...permissionsGivenBy(engine, node)].some(
      (permission) => openRolesFor(engine, permission, layerOf(node)).length > 0,
    ) &&
    !(node.rule && isNeverTrue(node.rule.expression, vocabulary));
  const suspects = yield* filterInSteps(nodes, mayBeCancelled);
  const idle = yield* findIdleConditionsInSteps(engine, suspects, at, "every");
  return idle
    .filter(({ layer, cancelledBy }) => cancelledBy.some((name) => !roles[layer].get(name)?.rule))
    .map(({ layer, role, message }) => ({ kind: "cancelled-condition", message, place: { layer, role } }));
}
