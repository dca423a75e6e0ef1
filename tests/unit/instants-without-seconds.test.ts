import { expect, test } from "vitest";
import { readCircumstances } from "../../lib/engine/read-circumstances";
import { parseInstant } from "../../lib/rules/instant";
import { ask, engineOf } from "../support/policies";
import { evaluateRule } from "../support/rules";

const SHORT = "1985-10-26T01:22-07:00";

const engine = engineOf({
  format: 1,
  attributes: { user: { hired: "timestamp" }, context: { time: "timestamp" } },
  objectTypes: { chart: { operations: ["read"] } },
  users: [{ id: "mina", attributes: { hired: SHORT } }],
  staticRoles: { nurse: { permissions: { chart: ["read"] }, members: [{ user: "mina", from: SHORT }] } },
  dynamicRoles: {
    then: {
      everyone: true,
      permissions: { chart: ["read"] },
      rule: 'context.time == timestamp("1985-10-26T08:22:00Z")',
    },
  },
});

test("a timestamp without seconds is the start of its minute", () => {
  const decide = (time) => engine.decide(ask("mina", "read", "chart", "1", { context: { time } }));
  expect(decide(SHORT)).toEqual({ decision: true });
  expect(decide("1985-10-26T08:23Z").context.reason).toBe("no_dynamic_role");
  expect(readCircumstances({ at: SHORT }).at).toBe(Date.parse("1985-10-26T08:22:00Z"));
});

test("what is stored has its seconds", () => {
  expect(engine.policy.user.get("mina").attributes.hired).toBe("1985-10-26T01:22:00-07:00");
  expect([...engine.policy.membership.values()][0].periods).toEqual([{ from: "1985-10-26T08:22:00Z" }]);
});

test("a rule's timestamp() still needs them", () => {
  expect(() => evaluateRule(`timestamp("${SHORT}") < now`)).toThrow(/not an RFC 3339 instant/);
  expect(evaluateRule("timestamp(context.text) < now", { text: SHORT })).toBeUndefined();
});

test.each(["1985-10-26T01:22", "1985-10-26T01:22.5Z", "1985-10-26T01Z", "1985-10-26T24:00Z", "1985-10-26T01:22:Z"])(
  "%s is no instant",
  (text) => expect(parseInstant(text)).toBeUndefined(),
);
