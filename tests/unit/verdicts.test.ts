import { describe, expect, test } from "vitest";
import { accessOf, pathsBehind } from "../../lib/analysis/access/effective";
import { termsOf } from "../../lib/analysis/access/terms";
import { verdictOf } from "../../lib/analysis/simulation/verdict";
import { decideNow, pairListing, pairsOfUser } from "../../lib/console/access";
import { pageOf } from "../../lib/console/paging";
import { ask, engineOf, HOSPITAL, MONDAY, textOf } from "../support/policies";

const MORNINGS = { windows: [{ from: "06:00", until: "08:00" }] };
const NOON = Date.parse("2026-03-02T12:00:00Z");
const READ = { chart: ["read"] };

const wardWith = (dynamicRoles, objectRoles) =>
  engineOf({
    format: 1,
    attributes: {
      user: { wards: "list" },
      object: { ward: "string", sealed: "boolean", amount: "integer" },
      context: { ip: "ip", mfa: "boolean" },
    },
    objectTypes: { chart: { operations: ["read"] } },
    users: [{ id: "bruno", name: "Bruno", attributes: { wards: ["oncology"] } }],
    objects: [{ type: "chart", id: "1", attributes: { ward: "cardiology", sealed: true, amount: 5000 } }],
    staticRoles: { clinician: { permissions: READ }, nurse: { inherits: ["clinician"], members: ["bruno"] } },
    dynamicRoles,
    objectRoles,
  });
const asking = (more) => ({ everyone: true, permissions: READ, ...more });

function failures(engine, context = undefined) {
  const { trace } = engine.explain(ask("bruno", "read", "chart", "1", { context }), { at: NOON });
  return verdictOf(trace, engine.graph).failures.map(({ words }) => words);
}

test.each([
  ["object.ward in user.wards", "the chart's ward (cardiology) is not one of Bruno's wards (oncology)"],
  ["object.amount > 1 && !object.sealed", "the chart is marked sealed"],
  ["object.amount <= 1000 || context.mfa", "the chart's amount (5000) is more than 1000, and context.mfa was not sent"],
  ['!(object.ward == "cardiology" || object.amount < 1)', "the chart's ward (cardiology) is “cardiology”"],
  ["object.sealed ? object.amount < 10 : true", "the chart's amount (5000) is not less than 10"],
  [`object.ward == "the user's wards"`, "the chart's ward (cardiology) is not “the user's wards”"],
])("a denial by %s gives the tests that failed, with their values", (rule, words) => {
  expect(failures(wardWith({}, { own: asking({ rule }) }))).toEqual([`the own role does not apply: ${words}`]);
});

test("a denial gives every failing condition, of each role that could have held", () => {
  const inside = 'inCidr(context.ip, "10.0.0.0/8")';
  const engine = wardWith(
    { early: asking({ schedule: MORNINGS, rule: inside }), secure: asking({ rule: "context.mfa" }) },
    {},
  );
  expect(failures(engine, { ip: "8.8.8.8", mfa: false })).toEqual([
    expect.stringMatching(
      /^the early role.*outside its hours \(every day 06:00–08:00, UTC\), and the request's ip \(8.8.8.8\) is outside “10.0.0.0\/8”$/,
    ),
    "the secure role does not apply: the request is not marked mfa",
  ]);
});

test("effective permissions list each layer's roles once, with the path of the grant", () => {
  const dynamicRoles = { early: asking({ schedule: MORNINGS }), secure: asking({ rule: "context.mfa" }) };
  const engine = wardWith(dynamicRoles, {
    own: asking({ rule: "object.ward in user.wards" }),
    open: asking({ rule: "!object.sealed" }),
  });
  const access = accessOf(
    engine,
    engine.directory.findUser("bruno"),
    engine.graph.findPermission("chart", "read"),
    MONDAY,
  );
  const [{ alternatives }] = termsOf(engine, access, MONDAY).periods;
  expect(
    alternatives.map(({ dynamic, object }) => [dynamic, object].map((terms) => terms.map(({ role }) => role).sort())),
  ).toEqual([
    [
      ["early", "secure"],
      ["open", "own"],
    ],
  ]);
  expect(alternatives[0].object.find(({ role }) => role === "own").words).toContain("oncology");
  expect(pathsBehind(engine, access, MONDAY)).toEqual([{ role: "nurse", listsIt: false, juniors: ["clinician"] }]);
});

describe("in the hospital", () => {
  const hospital = textOf(HOSPITAL);
  const accessIn = (engine, user, type, operation) =>
    accessOf(engine, engine.directory.findUser(user), engine.graph.findPermission(type, operation), MONDAY);
  const sessionsOf = (engine, ...asked) =>
    termsOf(engine, accessIn(engine, ...asked), MONDAY).periods[0].alternatives.map(({ session }) => session);

  test("a permission that a role both lists and inherits shows as both, and passes both filters", () => {
    const setting = { engine: engineOf(hospital), now: MONDAY };
    expect(pathsBehind(setting.engine, accessIn(setting.engine, "dara", "chart", "read"), MONDAY)).toEqual([
      { role: "doctor", listsIt: true, juniors: ["clinician"] },
    ]);
    const pairs = pairsOfUser(setting, setting.engine.directory.findUser("dara"));
    const operationsOn = (type, granted) =>
      pageOf(pairs, new URLSearchParams({ granted, q: type }), pairListing(setting)).items.map(
        ({ permission }) => permission.operation,
      );
    expect(operationsOn("chart", "own")).toEqual(["read", "write"]);
    expect(operationsOn("chart", "inherited")).toEqual(["read"]);
    expect(operationsOn("prescription", "own")).toEqual([]);
  });

  test("access that needs a session names the constraint", () => {
    expect(sessionsOf(engineOf(hospital), "cleo", "invoice", "read")).toEqual([
      { choices: [["invoice-approver"], ["invoice-clerk"]], hasMore: false, constraints: ["raise-or-approve"] },
    ]);
  });

  test("where sessions are required, each role that would do is named", () => {
    const engine = engineOf(hospital.replace("settings:", "settings:\n  sessions: required"));
    expect(sessionsOf(engine, "mina", "lab-result", "read")).toEqual([
      { choices: [["clinician"], ["nurse"]], hasMore: false, constraints: [] },
    ]);
  });
});

test.each([
  [{ rule: "context.mfa" }, "", "unsaid"],
  [{ rule: "context.mfa" }, "context.mfa=false", "denied"],
  [{ rule: "context.mfa", schedule: MORNINGS }, "", "denied"],
])("with %j and the context %j, access now is %s", (role, context, verdict) => {
  const engine = wardWith({ secure: asking(role) }, {});
  const pair = { entry: engine.directory.findUser("bruno"), permission: engine.graph.findPermission("chart", "read") };
  expect(decideNow({ engine, now: NOON }, pair, new URLSearchParams(context)).verdict).toBe(verdict);
});
