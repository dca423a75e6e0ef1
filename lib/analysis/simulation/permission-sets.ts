import { getOrCreate } from "../../base/collections";
import { nfc } from "../../base/text/unicode";
import type { Engine } from "../../engine/engine";
import { inspect, layersPassedFor, type Admitted } from "../../engine/evaluate";
import type { AccessRequest, Circumstances } from "../../engine/request";
import { sortedEntities } from "../../policy/document/write";
import type { Permission } from "../../policy/model";
import { LAYERS, type Layer } from "../../rules/attributes";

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
  // Steps 1 to 3b come out the same for all permissions of the request's type, and the same for all others.
  const admissions = new Map<boolean, { admitted: Admitted | undefined }>();
  for (const { name: type, operations } of sortedEntities(engine.policy, "objectType")) {
    const isOwnType = type === nfc(request.resource.type);
    for (const operation of operations) {
      const { admitted } = getOrCreate(admissions, isOwnType, () => {
        const resource = isOwnType ? request.resource : { type, id: "" };
        return inspect(engine, { ...request, resource, action: { ...request.action, name: operation } }, circumstances);
      });
      const permission = engine.graph.findPermission(type, operation)!;
      regions[admitted ? regionOf(layersPassedFor(permission, admitted, engine.directory)) : 0]!.push({
        type,
        operation,
      });
    }
  }
  return regions;
}
