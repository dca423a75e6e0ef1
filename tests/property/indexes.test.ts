import { expect, test } from "vitest";
import { listed, listedByKey } from "../../lib/analysis/access/catalog";
import { holderIdsInSteps } from "../../lib/analysis/access/role-holders";
import { currentConflicts } from "../../lib/analysis/conflicts/conflicts";
import { previewInSteps } from "../../lib/analysis/impact/preview";
import { finish } from "../../lib/base/work";
import { Engine } from "../../lib/engine/engine";
import { diffPolicies } from "../../lib/policy/changes";
import { sortedEntities } from "../../lib/policy/document/write";
import { copyPolicy, joinKey, KINDS } from "../../lib/policy/model";
import { engineOf } from "../support/policies";
import { forSeeds } from "../support/random";
import { randomlyChanged } from "../support/random-change";
import { randomDocument, randomInstant } from "../support/random-policy";

test("lists and holders that are patched change by change equal those worked out afresh", () => {
  forSeeds(30, (random) => {
    const [engine, target] = random.times(2, () => engineOf(randomDocument(random)));
    let at = randomInstant(random);
    for (let step = 0; step < 12; step++) {
      if (random.chance(0.5)) engine.holdings.holders.placeSome(randomInstant(random), 1 + random.below(4));
      const changes = diffPolicies(engine.policy, randomlyChanged(random, engine, target).policy);
      finish(engine.prepareInSteps(changes))();
      if (random.chance(0.3)) at = randomInstant(random);

      const fresh = new Engine(copyPolicy(engine.policy), engine.clock);
      for (const kind of KINDS) {
        expect(listed(engine, kind)).toEqual(listed(fresh, kind));
        expect(listedByKey(engine, kind)).toEqual(sortedEntities(fresh.policy, kind));
      }
      for (const [name, node] of engine.graph.roles.static) {
        const holders = [...fresh.directory.users.values()].filter((entry) =>
          fresh.holdings.of(entry, at).held.roles.has(fresh.graph.roles.static.get(name)),
        );
        expect(finish(holderIdsInSteps(engine, [node], at)).sort()).toEqual(holders.map(({ user }) => user.id).sort());
        expect(listedByKey(engine, "membership", joinKey("static", name, ""))).toEqual(
          sortedEntities(fresh.policy, "membership").filter(({ layer, role }) => layer === "static" && role === name),
        );
      }
    }
  });
});

test("a preview, which looks only at the users in reach, still finds every conflict", () => {
  let conflicts = 0;
  forSeeds(200, (random) => {
    const [before, target] = random.times(2, () => engineOf(randomDocument(random)));
    const after = randomlyChanged(random, before, target);
    const at = randomInstant(random);
    const preview = finish(previewInSteps(before, after, { changes: diffPolicies(before.policy, after.policy) }, at));
    expect(preview.conflicts).toEqual(currentConflicts(after, at));
    conflicts += preview.conflicts.length;
  });
  expect(conflicts).toBeGreaterThan(20);
});

test("a fork that is made in steps has the policy of its first step, whatever happens meanwhile", () => {
  const users = Array.from({ length: 500 }, (_, index) => ({ id: `u${index}` }));
  const engine = engineOf({ format: 1, users });
  const original = copyPolicy(engine.policy);
  const forking = engine.forkInSteps();
  expect(forking.next().done).toBe(false);
  engine.apply(diffPolicies(engine.policy, engineOf({ format: 1, staticRoles: { late: {} } }).policy));
  const fork = finish(forking);
  expect(fork.policy).toEqual(original);
  expect([fork.directory.users.size, fork.graph.roles.static.size]).toEqual([500, 0]);
});
