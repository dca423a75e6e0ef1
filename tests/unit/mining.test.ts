import { expect, test } from "vitest";
import { minedPolicy } from "../../lib/analysis/mining/apply";
import { minePairsInSteps, minePolicyInSteps } from "../../lib/analysis/mining/mine";
import { minimalityInWords } from "../../lib/analysis/mining/words";
import { finish } from "../../lib/base/work";
import { documentOf } from "../../lib/policy/document/write";
import { emptyPolicy } from "../../lib/policy/model";
import { affectedBy, grantedBy, linesOf } from "../support/mining";
import { engineOf, HOSPITAL, SMALL_HOSPITAL, textOf } from "../support/policies";

const pairsOf = (access) =>
  Object.entries(access).flatMap(([type, users]) => users.map((user) => ({ user, type, operation: "use" })));
const rolesFrom = (mining, policy = emptyPolicy()) => documentOf(minedPolicy(policy, mining)).staticRoles;

const NURSES = ["n1", "n2", "n3", "n4", "n5"];
const CLERKS = ["c1", "c2", "c3", "c4", "c5"];
const { policy: STAFF } = engineOf({
  format: 1,
  attributes: {
    user: { position: "string", grade: "integer", email: "string", busy: { type: "boolean", dynamic: true } },
  },
  users: [...NURSES, ...CLERKS].map((id) => ({
    id,
    attributes: {
      position: NURSES.includes(id) ? "ward nurse" : "clerk",
      grade: Number(id[1]),
      email: `${id}@example.org`,
      busy: id === "n1" || id === "c2",
    },
  })),
});

test("a senior role lists only what it adds, and its members are not listed again below", () => {
  expect(
    rolesFrom(finish(minePairsInSteps(pairsOf({ mail: ["a", "b", "c"], chart: ["b", "c"], drugs: ["c"] })))),
  ).toEqual({
    "role-1": { permissions: { mail: ["use"] }, members: ["a"] },
    "role-2": { inherits: ["role-1"], permissions: { chart: ["use"] }, members: ["b"] },
    "role-3": { inherits: ["role-2"], permissions: { drugs: ["use"] }, members: ["c"] },
  });
});

test("a rule takes the place of the list, and names the role", () => {
  const pairs = pairsOf({ chart: NURSES, invoice: CLERKS, safe: ["c3", "c4", "c5"] });
  expect(rolesFrom(finish(minePairsInSteps(pairs, STAFF)), STAFF)).toEqual({
    "ward-nurse": { rule: 'user.position == "ward nurse"', permissions: { chart: ["use"] } },
    clerk: { rule: 'user.position == "clerk"', permissions: { invoice: ["use"] } },
    "grade-from-3-clerk": {
      rule: 'user.grade >= 3 && user.position == "clerk"',
      inherits: ["clerk"],
      permissions: { safe: ["use"] },
    },
  });
});

test("no rule reads a dynamic attribute, or one that only identifies users", () => {
  const [proposal] = finish(minePairsInSteps(pairsOf({ chart: ["n1", "c2"] }), STAFF)).proposals;
  expect([proposal.rule, proposal.nearMiss]).toEqual([undefined, undefined]);
});

test("no rule is tailored to a few users", () => {
  const ruleFor = (users) => finish(minePairsInSteps(pairsOf({ chart: users }), STAFF)).proposals[0].rule;
  expect([ruleFor(["n2"]), ruleFor(["c2", "c4"])]).toEqual([undefined, undefined]);
  expect(ruleFor(["n2", "n4", "c2", "c4"])).toBe("user.grade in [2, 4]");
});

test("a near miss keeps its list, and names the exceptions on both sides", () => {
  const missOf = (users) => {
    const mining = finish(minePairsInSteps(pairsOf({ chart: users }), STAFF));
    const [{ rule, nearMiss }] = mining.proposals;
    expect(rule).toBeUndefined();
    const ids = (numbers) => numbers.map((user) => mining.users[user]);
    return [nearMiss.rule, ids(nearMiss.unexpected), ids(nearMiss.lacking)];
  };
  expect(missOf([...NURSES, "c3"])).toEqual(['user.position == "ward nurse"', ["c3"], []]);
  expect(missOf(["c1", "c2", "c4", "c5"])).toEqual(['user.position == "clerk"', [], ["c3"]]);
});

test("a role that everybody holds is no near miss, and is not opened to future users", () => {
  const { policy } = engineOf({ format: 1, users: [{ id: "guest" }] });
  const staffAndGuest = { ...STAFF, user: new Map([...STAFF.user, ...policy.user]) };
  const [proposal] = finish(
    minePairsInSteps(pairsOf({ mail: [...NURSES, ...CLERKS, "guest"] }), staffAndGuest),
  ).proposals;
  expect([proposal.nearMiss, proposal.rule, proposal.everyone]).toEqual([undefined, undefined, undefined]);
});

test("pairs join a policy without taking over a role's name or opening a guarded type", () => {
  const { policy } = engineOf({
    format: 1,
    objectTypes: { chart: { operations: ["read"], guarded: { dynamic: ["read"] } } },
    users: [{ id: "old", name: "Old Hand", disabled: true }],
    staticRoles: { "role-1": { permissions: { chart: ["read"] }, members: ["old"] } },
  });
  const document = documentOf(minedPolicy(policy, finish(minePairsInSteps(pairsOf({ chart: ["new"] }), policy))));
  expect(document.users).toEqual([{ id: "new" }, { id: "old", name: "Old Hand", disabled: true }]);
  expect(document.objectTypes.chart.guarded).toEqual({ dynamic: ["read", "use"] });
  expect(document.staticRoles).toEqual({
    "role-1": { permissions: { chart: ["read"] }, members: ["old"] },
    "role-1-2": { permissions: { chart: ["use"] }, members: ["new"] },
  });
});

test("odd names are ordinary names", () => {
  const pairs = ["__proto__", "constructor", "007", "간호사"].map((name) => ({
    user: name,
    type: name,
    operation: name,
  }));
  expect(grantedBy(minedPolicy(emptyPolicy(), finish(minePairsInSteps(pairs))))).toEqual(linesOf(pairs));
});

test("roles that do more than list permissions are left alone, with their seniors and juniors", () => {
  const role = (more = {}) => ({ permissions: { doc: ["read"] }, members: ["ann"], ...more });
  const before = engineOf({
    format: 1,
    objectTypes: { doc: { operations: ["read", "sign"] } },
    users: [{ id: "ann" }, { id: "bob", disabled: true }],
    staticRoles: {
      pay: role({ inherits: ["base"] }),
      audit: role({ members: [] }),
      base: role(),
      chief: role({ inherits: ["pay"] }),
      paired: role(),
      lent: role({ delegable: true }),
      timed: role({ members: [{ user: "ann", until: "2030-01-01T00:00:00Z" }] }),
      tested: role(),
      reader: role({ description: "Reads.", members: ["ann", "bob"] }),
      twin: role({ inherits: ["base"] }),
      unused: role({ members: [] }),
    },
    dynamicRoles: { signing: { staticRoles: ["paired"], permissions: { doc: ["sign"] } } },
    constraints: { apart: { roles: ["pay", "audit"] } },
    tests: [
      { user: "ann", operation: "read", object: { type: "doc", id: "1" }, activeRoles: ["tested"], expect: "allow" },
    ],
  });
  const mining = finish(minePolicyInSteps(before));
  expect(Object.fromEntries(mining.untouched.map(({ name, reason }) => [name, reason]))).toEqual({
    pay: 'The constraint "apart" names it.',
    audit: 'The constraint "apart" names it.',
    base: '"pay" inherits it.',
    chief: 'It inherits "pay".',
    paired: 'The dynamic role "signing" is paired with it.',
    lent: "It can be delegated.",
    timed: "It has a timed assignment.",
    tested: 'The test "test 1" activates it.',
  });
  expect(mining.replaced).toEqual(["reader", "twin", "unused"]);
  expect(mining.proposals).toMatchObject([{ name: "reader", description: "Reads.", holders: [0, 1] }]);
});

test.each([HOSPITAL, SMALL_HOSPITAL])("mining %s changes nobody's access", (file) => {
  const before = engineOf(textOf(file));
  expect(affectedBy(before, minedPolicy(before.policy, finish(minePolicyInSteps(before))))).toEqual([]);
});

test("a result is called minimal only when it meets its bound", () => {
  expect(minimalityInWords({ proposals: [{}, {}], lowerBound: 2 })).toMatch(/^This is proven minimal/);
  expect(minimalityInWords({ proposals: [{}, {}, {}], lowerBound: 2 })).toMatch(/not proven minimal: at least 2/);
});
