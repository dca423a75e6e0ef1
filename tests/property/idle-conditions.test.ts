import { expect, test } from "vitest";
import { hasCondition } from "../../lib/analysis/lint/binding";
import { findIdleConditionsInSteps } from "../../lib/analysis/lint/idle-conditions";
import { finish } from "../../lib/base/work";
import { ask, engineOf } from "../support/policies";
import { forSeeds } from "../support/random";
import { EDGES, randomDocument, randomInstant, randomRequest, USERS } from "../support/random-policy";

const START = Date.parse(EDGES[0]);

test("taking away a condition that is said to bind nobody changes no decision", () => {
  const causes = new Set();
  forSeeds(150, (random) => {
    const document = randomDocument(random);
    const engine = engineOf(document);
    const nodes = [...engine.graph.roles.dynamic.values(), ...engine.graph.roles.object.values()];
    const conditional = nodes.filter((node) => hasCondition(engine, node));
    for (const idle of finish(findIdleConditionsInSteps(engine, conditional, START, "every"))) {
      causes.add(idle.cause);
      const without = structuredClone(document);
      delete without[`${idle.layer}Roles`][idle.role].rule;
      delete without[`${idle.layer}Roles`][idle.role].schedule;
      const relaxed = engineOf(without);
      for (const { request, options } of random.times(25, () => randomRequest(random))) {
        const circumstances = { ...options, at: Math.max(START, randomInstant(random)) };
        const probes = USERS.flatMap((user) =>
          idle.permissions.map(({ type, operation }) => ask(user, operation, type, "o1", { context: request.context })),
        );
        const decisionsOf = (deciding) => probes.map((probe) => deciding.allows(probe, circumstances));
        expect(decisionsOf(relaxed), idle.message).toEqual(decisionsOf(engine));
      }
    }
  });
  expect([...causes].sort()).toEqual(["cancelled", "nobody-eligible", "nobody-granted"]);
});
