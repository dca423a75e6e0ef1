import { expect, test } from "vitest";
import { currentConflicts } from "../../lib/analysis/conflicts/conflicts";
import { runPolicyTest, runPolicyTests } from "../../lib/analysis/simulation/policy-tests";
import { engineOf, HOSPITAL, SMALL_HOSPITAL, textOf } from "../support/policies";

test.each([
  [SMALL_HOSPITAL, 30],
  [HOSPITAL, 17],
])("all the tests of %s pass", (file, count) => {
  const results = runPolicyTests(engineOf(textOf(file)));
  expect(results).toHaveLength(count);
  expect(results.filter(({ passed }) => !passed)).toEqual([]);
});

test.each(["2027-01-04", "2031-07-07", "2060-11-01"])("the hospital's stories also hold on Monday %s", (date) => {
  const at = `${date}T15:00:00Z`;
  const engine = engineOf(textOf(HOSPITAL));
  const byDay = [...engine.policy.test.values()].filter((story) => story.at === "2026-03-02T15:00:00Z");
  expect(byDay.length).toBeGreaterThan(10);
  for (const story of byDay) expect(runPolicyTest(engine, { ...story, at }).passed, story.name).toBe(true);
  expect(currentConflicts(engine, Date.parse(at)).map(({ user }) => user)).toEqual(["remy"]);
});

test("a test fails on the wrong decision, and on the wrong reason", () => {
  const engine = engineOf(textOf(SMALL_HOSPITAL));
  const disabled = engine.policy.test.get("a disabled user gets nothing");
  expect(runPolicyTest(engine, { ...disabled, reason: "unknown_user" }).passed).toBe(false);
  expect(runPolicyTest(engine, { ...disabled, expect: "allow", reason: undefined }).passed).toBe(false);
  expect(runPolicyTest(engine, { ...disabled, reason: undefined }).passed).toBe(true);
});
