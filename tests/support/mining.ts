import { permissionsOfAll } from "../../lib/analysis/access/ways";
import { allRowsOf, findImpactInSteps } from "../../lib/analysis/impact/impact";
import { finish } from "../../lib/base/work";
import { Engine } from "../../lib/engine/engine";
import { diffPolicies } from "../../lib/policy/changes";
import { MONDAY } from "./policies";

export const linesOf = (pairs) => pairs.map(({ user, type, operation }) => `${user} ${type} ${operation}`).sort();

/** All that the engine says a policy's static roles give, as sorted lines. */
export function grantedBy(policy) {
  const engine = new Engine(policy, () => MONDAY);
  return linesOf(
    [...engine.directory.users].flatMap(([user, entry]) =>
      Array.from(permissionsOfAll(engine, engine.holdings.of(entry, MONDAY).held.roles), ({ type, operation }) => ({
        user,
        type,
        operation,
      })),
    ),
  );
}

/** What the impact preview lists, apart from the names that a session gives the new roles by. */
export function affectedBy(before, policy, at = MONDAY) {
  const changes = diffPolicies(before.policy, policy);
  const impact = finish(findImpactInSteps(before, before.fork(changes), changes, at));
  return [...allRowsOf(impact)].filter(({ sessionsOnly }) => !sessionsOnly);
}
