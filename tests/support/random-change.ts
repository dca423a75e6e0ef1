import { diffPolicies } from "../../lib/policy/changes";
import { settleChanges } from "../../lib/policy/settle";

/** A copy of an engine with a few of the changes that lead towards another. */
export function randomlyChanged(random, engine, target) {
  const changed = engine.fork();
  for (const change of random.shuffle(diffPolicies(engine.policy, target.policy)).slice(0, 1 + random.below(4))) {
    try {
      changed.apply(settleChanges(changed.policy, [change]));
    } catch (error) {
      // By itself, a change may make a cycle, or lend a role that is not delegable.
      if (error.code !== "policy_error") throw error;
    }
  }
  return changed;
}

/** Every subset of the static roles. */
export function allSessions(engine) {
  return engine.memo("all sessions", () =>
    [...engine.graph.roles.static.keys()].reduce((sets, name) => [...sets, ...sets.map((set) => [...set, name])], [[]]),
  );
}
