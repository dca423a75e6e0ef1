import { Engine } from "../../lib/engine/engine";
import { ask } from "./policies";

/** Every allowed "user, object, operation", as ABAC Lab lists them. */
export function allowedTriples(policy) {
  const engine = new Engine(policy, Date.now);
  const allowed = [];
  for (const user of policy.user.keys()) {
    for (const { type, id } of policy.object.values()) {
      for (const operation of policy.objectType.get(type).operations) {
        if (engine.allows(ask(user, operation, type, id))) allowed.push(`${user}, ${id}, ${operation}`);
      }
    }
  }
  return allowed.sort();
}
