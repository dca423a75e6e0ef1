import { expect, test } from "vitest";
import { orderlyJson } from "../../lib/base/json";
import { finish, sortInSteps } from "../../lib/base/work";
import { Engine, MOST_APPLIED_IN_PLACE } from "../../lib/engine/engine";
import { changeOf, diffPolicies } from "../../lib/policy/changes";
import { copyPolicy } from "../../lib/policy/model";
import { settleChangesInSteps } from "../../lib/policy/settle";
import { ask, engineOf } from "../support/policies";
import { forSeeds } from "../support/random";
import { randomlyChanged } from "../support/random-change";
import { randomDocument, randomInstant } from "../support/random-policy";

/** Finishes work, with a check at each of its pauses. */
function finishChecking(work, check) {
  for (let pauses = 0; ; pauses++) {
    const { done, value } = work.next();
    if (done) return { value, pauses };
    if (pauses % 25 === 0) check();
  }
}

test("a large change shows nowhere while it is checked and prepared, and everywhere once it is in force", () => {
  forSeeds(25, (random) => {
    const [engine, other] = random.times(2, () => engineOf(randomDocument(random)));
    // After a small change, most of what was worked out for each user is kept.
    const target = random.chance(0.3) ? other : randomlyChanged(random, engine, other).fork();
    const filling = random.times(MOST_APPLIED_IN_PLACE, (index) => ({
      id: `x${index}`,
      disabled: false,
      attributes: {},
    }));
    const at = randomInstant(random);
    const requests = [engine, target].flatMap(({ policy }) =>
      [...policy.user.keys(), "x7"].flatMap((user) =>
        [...policy.objectType.values()].flatMap(({ name, operations }) =>
          operations.map((one) => ask(user, one, name)),
        ),
      ),
    );
    const answersOf = (deciding) => requests.map((request) => deciding.decide(request, { at }));
    const [original, answers] = [copyPolicy(engine.policy), answersOf(engine)];
    target.apply(filling.map((user) => changeOf("user", undefined, user)));
    function expectUnchanged() {
      expect(diffPolicies(original, engine.policy)).toEqual([]);
      expect(answersOf(engine)).toEqual(answers);
    }

    const settled = finishChecking(
      settleChangesInSteps(engine.policy, diffPolicies(original, target.policy)),
      expectUnchanged,
    );
    const prepared = finishChecking(engine.prepareInSteps(settled.value), expectUnchanged);
    expect(Math.min(settled.pauses, prepared.pauses)).toBeGreaterThan(25);
    expectUnchanged();
    prepared.value();
    expect(diffPolicies(engine.policy, target.policy)).toEqual([]);
    expect(answersOf(engine)).toEqual(answersOf(target));

    engine.apply([changeOf("user", engine.policy.user.get("x7"), undefined)]);
    expect(answersOf(engine)).toEqual(answersOf(new Engine(copyPolicy(engine.policy), engine.clock)));
    expect(engine.fork().policy.user.has("x7")).toBe(false);
  });
});

test("sorting as work gives what a stable sort does", () => {
  forSeeds(20, (random) => {
    const items = random.times(random.pick([0, 1, 512, 513, 1536, 3000]), (index) => [random.below(300), index]);
    const byFirst = (left, right) => left[0] - right[0];
    expect(finish(sortInSteps(items, byFirst))).toEqual(items.toSorted(byFirst));
  });
});

test("orderly JSON ignores the order of keys and those that are unset, and nothing else", () => {
  const text = orderlyJson({ b: [2, { y: null, x: 'a"' }], a: true, c: undefined });
  expect(text).toBe('{"a":true,"b":[2,{"x":"a\\"","y":null}]}');
});
