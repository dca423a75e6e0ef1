import { getOrCreate, mustGet } from "../../base/collections";
import { joinFew, quote } from "../../base/text/phrases";
import type { Engine } from "../../engine/engine";
import { candidatesFor } from "../../engine/evaluate";
import type { PermissionNode, RoleNode } from "../../engine/nodes";
import { ALL_OPERATIONS, NARROWING_LAYERS, type NarrowingLayer } from "../../policy/model";
import { isNeverTrue } from "../../rules/logic";
import { permissionsOf } from "../access/ways";
import { aboutRole, permissionInWords, type Finding } from "./finding";
import type { Occupancy } from "./occupancy";

export function* permissionFindings(
  engine: Engine,
  nodes: RoleNode[],
  occupancy: Occupancy,
): Iterable<Finding | undefined> {
  const { graph, policy } = engine;
  const known = new Map<RoleNode, boolean>();
  const canHold = (node: RoleNode) =>
    getOrCreate(
      known,
      node,
      () => occupancy.direct.has(node) && !(node.rule && isNeverTrue(node.rule.expression, graph.vocabulary)),
    );
  const causeOf = (permission: PermissionNode, layer: NarrowingLayer) =>
    permission.listedBy[layer].size === 0
      ? `no ${layer} role lists it`
      : `no ${layer} role that lists it can hold for anyone`;
  for (const permission of [...graph.permissions.values()].flatMap((operations) => [...operations.values()])) {
    for (const layer of NARROWING_LAYERS) {
      if (
        !permission.guarded[layer] ||
        permission.listedBy.static.size === 0 ||
        candidatesFor(permission, layer).some(canHold)
      )
        continue;
      yield {
        kind: "impassable-guard",
        message: `Nobody can pass the ${layer} guard of ${permissionInWords(permission)}: ${causeOf(permission, layer)}.`,
        place: { objectType: permission.type },
      };
    }
    yield undefined;
  }
  for (const node of nodes) {
    if (node.role.layer !== "static") {
      const unbacked = permissionsOf(engine, node).filter(({ listedBy }) => listedBy.static.size === 0);
      if (unbacked.length > 0)
        yield aboutRole(
          "unbacked-grant",
          node,
          `lists ${joinFew(unbacked.map(permissionInWords))}, which no static role grants`,
        );
      continue;
    }
    for (const [type, listed] of Object.entries(node.role.permissions)) {
      const { operations, guarded } = mustGet(policy.objectType, type);
      for (const layer of listed.includes(ALL_OPERATIONS) ? NARROWING_LAYERS : []) {
        const open =
          guarded[layer].length === 0 ? [] : operations.filter((operation) => !guarded[layer].includes(operation));
        if (open.length > 0)
          yield aboutRole(
            "unguarded-wildcard",
            node,
            `grants all of ${quote(type)}, where the ${layer} layer guards ${joinFew(guarded[layer].map(quote))} but not ${joinFew(open.map(quote))}`,
          );
      }
    }
  }
}
