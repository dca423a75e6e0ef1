import type { Engine } from "../engine/engine";
import type { AccessRequest, Circumstances } from "../engine/request";
import { sortedEntities } from "../policy/document/write";
import type { Permission } from "../policy/model";
import { LAYERS, type Layer } from "../rules/attributes";
import { nfc } from "../text/unicode";

/** A region of the three sets' diagram, as a sum of these: 7 is in all three, 0 in none. */
export const LAYER_BITS: Record<Layer, number> = { static: 1, dynamic: 2, object: 4 };

export function regionOf(passed: Record<Layer, boolean>): number {
  return LAYERS.reduce((region, layer) => region + (passed[layer] ? LAYER_BITS[layer] : 0), 0);
}

/**
 * Every permission of the policy, by region, for this request's user, session, context and instant.
 * Those of the request's type are judged on its object, and the others on an object with no attributes.
 */
export function permissionRegions(
  engine: Engine,
  request: AccessRequest,
  circumstances: Circumstances,
): Permission[][] {
  const regions = Array.from({ length: 8 }, (): Permission[] => []);
  for (const { name: type, operations } of sortedEntities(engine.policy, "objectType")) {
    const resource = type === nfc(request.resource.type) ? request.resource : { type, id: "" };
    for (const operation of operations) {
      const passed = engine.layersPassed(
        { ...request, resource, action: { ...request.action, name: operation } },
        circumstances,
      );
      regions[passed ? regionOf(passed) : 0]!.push({ type, operation });
    }
  }
  return regions;
}
