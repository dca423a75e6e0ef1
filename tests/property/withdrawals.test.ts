import { expect, test } from "vitest";
import { finish } from "../../lib/base/work";
import { diffPolicies, entityOf, keyOfChange } from "../../lib/policy/changes";
import { printPolicy } from "../../lib/policy/document/write";
import { planEdit } from "../../lib/policy/edits/plan";
import { keyPartsOf } from "../../lib/policy/model";
import { afterWithdrawalsInSteps, isWithdrawal } from "../../lib/policy/withdrawals";
import { engineOf } from "../support/policies";
import { forSeeds } from "../support/random";
import { randomDocument } from "../support/random-policy";

function randomWithdrawal(random, policy) {
  const kind = random.pick(["user", "user", "membership", "delegation"]);
  const entity = random.pick([...policy[kind].values()]);
  if (!entity) return [];
  if (kind === "user" && random.chance(0.6)) return [{ kind, before: entity, after: { ...entity, disabled: true } }];
  return planEdit(policy, { action: "delete", kind, keys: [keyPartsOf(kind, entity)] }).changes;
}

test("an import that withdrawals overtook leaves a valid policy, keeps them, and is otherwise stored whole", () => {
  let reversed = 0;
  forSeeds(150, (random) => {
    const engine = engineOf(randomDocument(random));
    const wanted = engineOf(randomDocument(random)).policy;
    const planned = diffPolicies(engine.policy, wanted);
    const withdrawals = random
      .times(3, () => {
        const changes = randomWithdrawal(random, engine.policy);
        engine.apply(changes);
        return changes;
      })
      .flat();
    expect(withdrawals.every(isWithdrawal)).toBe(true);

    const { changes, reversals } = finish(afterWithdrawalsInSteps(engine.policy, planned, withdrawals));
    for (const change of changes)
      expect(engine.policy[change.kind].get(keyOfChange(change)) ?? null).toEqual(change.before);
    engine.apply(changes);
    const { policy } = engineOf(printPolicy(engine.policy, "json"));
    for (const made of withdrawals) {
      const stored = policy[made.kind].get(keyOfChange(made));
      expect(stored === undefined || (stored.disabled && made.after !== null)).toBe(true);
    }
    const touched = new Set(withdrawals.map(entityOf).flatMap(({ id, user, to }) => id ?? user ?? to));
    for (const { id, user, by, to } of diffPolicies(policy, wanted).map(entityOf))
      expect([id, user, by, to].some((named) => touched.has(named))).toBe(true);
    reversed += reversals.length;
  });
  expect(reversed).toBeGreaterThan(50);
});

test.each([
  ["an earlier end", [{ until: "2030-01-01T00:00:00Z" }], [{ until: "2029-01-01T00:00:00Z" }], true],
  ["an end where there was none", [{}], [{ until: "2029-01-01T00:00:00Z" }], true],
  ["a later end", [{ until: "2029-01-01T00:00:00Z" }], [{ until: "2030-01-01T00:00:00Z" }], false],
  ["an earlier start", [{ from: "2030-01-01T00:00:00Z" }], [{ from: "2029-01-01T00:00:00Z" }], false],
])("%s of a membership is a withdrawal, or is not", (_, before, after, expected) => {
  const member = { layer: "static", role: "buyer", user: "ann" };
  const change = { kind: "membership", before: { ...member, periods: before }, after: { ...member, periods: after } };
  expect(isWithdrawal(change)).toBe(expected);
});
