import { describe, expect, test } from "vitest";
import { importPlanner } from "../../lib/policy/document/plan-import";
import { policyFromData } from "../../lib/policy/document/read";
import { documentOf } from "../../lib/policy/document/write";
import { imported } from "../support/imports";
import { thrownBy } from "../support/policies";

const policyOf = (sections) => policyFromData({ format: 1, ...sections });

/** Also shows that a second merge changes nothing. */
function merging(stored, sections) {
  const base = policyOf(stored);
  const data = { format: 1, ...sections };
  const plan = importPlanner({ data, faults: [] }, true);
  const policy = policyFromData(data, base);
  expect(plan(policy).changes).toEqual([]);
  return { ...documentOf(policy), ...plan(base) };
}

const refusalOf = (stored, sections) => thrownBy(() => merging(stored, sections)).message;
const year = (number) => number && `${number}-01-01T00:00:00Z`;
const period = ([from, until] = []) => ({ from: year(from), until: year(until) });

describe("periods", () => {
  const withBob = (periods) => ({
    users: [{ id: "bob" }],
    staticRoles: { reader: { members: periods.map((years) => ({ user: "bob", ...period(years) })) } },
  });
  const open = undefined;

  // prettier-ignore
  test.each([
    ["no dates keep all", [[2030, 2040], [2050, 2060]], [[]], [[2030, 2040], [2050, 2060]]],
    ["an end keeps the start", [[2030, 2040]], [[open, 2045]], [[2030, 2045]]],
    ["a start keeps the end", [[2030, 2040]], [[2035, open]], [[2035, 2040]]],
    ["an end ends a permanent member", [[]], [[open, 2045]], [[open, 2045]]],
    ["an end ends all that run past it", [[2030, open], [2035, 2040]], [[open, 2045]], [[2030, 2045]]],
    ["one that only touches is added", [[open, 2040]], [[2040, open]], [[open, 2040], [2040, open]]],
    ["both dates replace what they overlap", [[2030, 2040], [2050, 2060], [2070, 2080]], [[2035, 2055]], [[2035, 2055], [2070, 2080]]],
    ["a gap stays", [[2030, 2040], [2050, 2060]], [[2035, open]], [[2035, 2040], [2050, 2060]]],
    ["stated ones add up", [[open, 2040]], [[2035, open], [2050, open]], [[2035, 2040], [2050, open]]],
    ["no dates beside a period open nothing", [[open, 2040]], [[], [2050, 2060]], [[open, 2040], [2050, 2060]]],
  ])("%s", (_, stored, stated, expected) => {
    expect(merging(withBob(stored), withBob(stated)).staticRoles).toEqual(withBob(expected).staticRoles);
  });

  test("the result says what was kept, and nothing of a permanent member", () => {
    expect(merging(withBob([[open, 2040]]), withBob([[]])).notices).toEqual([
      expect.stringMatching(/stored periods.*"bob".*"reader" \(until 2040-01-01/),
    ]);
    expect(merging(withBob([[open, 2040]]), withBob([[2035]])).notices).toEqual([expect.stringMatching(/end date/)]);
    expect(merging(withBob([[]]), withBob([[]])).notices).toEqual([]);
  });

  test("many members make one short notice", () => {
    const ids = Array.from({ length: 2000 }, (_, index) => `user-${index}`);
    const members = ids.map((user) => ({ user, until: year(2040) }));
    const stored = { users: ids.map((id) => ({ id })), staticRoles: { reader: { members } } };
    const { notices } = merging(stored, { staticRoles: { reader: { members: ids } } });
    expect(notices).toEqual([expect.stringMatching(/^.{0,600} and 1,995 more\.$/)]);
  });

  test("a delegation follows the same rules, and always ends", () => {
    const lent = (years) => ({ role: "reader", by: "ann", to: "bob", ...period(years) });
    const stored = {
      users: [{ id: "ann" }, { id: "bob" }],
      staticRoles: { reader: { delegable: true } },
      delegations: [lent([2030, 2040])],
    };
    const after = (years) => merging(stored, { delegations: [lent(years)] }).delegations;
    expect(after([open, 2045])).toEqual([lent([2030, 2045])]);
    expect(after([2035])).toEqual([lent([2035, 2040])]);
    expect(after([2050, 2060])).toEqual([lent([2030, 2040]), lent([2050, 2060])]);
    expect(refusalOf(stored, { delegations: [lent([2050])] })).toMatch(/"until" is missing/);
  });

  test("a table's rows do too, and replacing drops the periods that no row overlaps", async () => {
    // prettier-ignore
    const base = policyOf(withBob([[2030, 2040], [2050, 2060]]));
    const after = async (row, mode) =>
      (await imported("assignments", `user,role,from,until\n${row}`, {}, { base, mode })).document.staticRoles;
    for (const mode of ["merge", "replace"])
      expect(await after("bob,reader,,", mode)).toEqual(documentOf(base).staticRoles);
    expect((await after("bob,reader,,2035-01-01", "merge")).reader.members).toHaveLength(2);
    expect(await after("bob,reader,,2035-01-01", "replace")).toEqual(withBob([[2030, 2035]]).staticRoles);
  });
});

test("a constraint keeps what is left out, and changes its form as a whole", () => {
  const apart = { description: "Audit", roles: ["a", "b", "c"], max: 2, scope: "session" };
  const stored = { staticRoles: { a: {}, b: {}, c: {} }, dynamicRoles: { night: {} }, constraints: { apart } };
  const after = (stated) => merging(stored, { constraints: { apart: stated } });
  expect(after({ roles: ["a", "b"] })).toMatchObject({ changes: [], notices: [expect.stringContaining('"c"')] });
  expect(after({ max: 1 }).constraints.apart).toEqual({ ...apart, max: 1 });
  expect(after({ under: "night" }).constraints.apart).toEqual({ ...apart, scope: undefined, under: "night" });
  expect(refusalOf(stored, { constraints: { other: { max: 1 } } })).toMatch(/"roles" is missing/);
});

test("a schedule keeps its zone, its windows and their days", () => {
  const schedule = { timezone: "Asia/Seoul", windows: [{ days: ["mon"], from: "09:00", until: "17:00" }] };
  const withSchedule = (stated) => ({ dynamicRoles: { hours: { schedule: stated } } });
  const after = (stated) => merging(withSchedule(schedule), withSchedule(stated)).dynamicRoles.hours.schedule;
  expect(after({ timezone: "UTC" })).toEqual({ ...schedule, timezone: "UTC" });
  expect(after({ windows: [{ from: "08:00", until: "17:00" }] })).toEqual({
    ...schedule,
    windows: [{ days: ["mon"], from: "08:00", until: "17:00" }],
  });
});

describe("an attribute's type", () => {
  const declared = (grade) => ({ attributes: { user: { grade } } });
  const withValue = (declaration) => ({ ...declared(declaration), users: [{ id: "bob", attributes: { grade: 3 } }] });

  test("may be left out", () => {
    const { attributes } = merging(declared("integer"), declared({ dynamic: true }));
    expect(attributes.user.grade).toEqual({ type: "integer", dynamic: true });
  });

  test("is not changed by a converter's guess", () => {
    expect(merging(declared("number"), withValue("integer")).attributes.user.grade).toBe("number");
    expect(refusalOf(declared("string"), withValue("integer"))).toMatch(/--type grade=string.*\{ type: integer \}/);
  });

  test("is changed on purpose with a notice, and keeps the values that fit", () => {
    expect(merging(declared({ type: "integer", values: [3] }), withValue({ type: "number" }))).toMatchObject({
      ...declared({ type: "number", values: [3] }),
      notices: [expect.stringContaining("from integer to number")],
    });
  });
});

describe("tests", () => {
  const asking = (user) => ({ user, operation: "read", object: { type: "wiki", id: "1" }, expect: "deny" });
  const first = { ...asking("ann"), name: "test 1", context: { ip: "::1" }, at: year(2030), reason: "unknown_user" };
  const after = (...tests) => merging({ tests: [first] }, { tests }).tests;

  test("one with no name overwrites none, and is added once", () => {
    expect(after(asking("bob"), asking("bob"), { ...asking("cy"), name: "test 2" })).toEqual([
      first,
      { ...asking("cy"), name: "test 2" },
      { ...asking("bob"), name: "test 3" },
    ]);
  });

  test("one with a name keeps the fields that it leaves out", () => {
    expect(after({ name: "test 1", context: { mfa: true } })).toEqual([
      { ...first, context: { ip: "::1", mfa: true } },
    ]);
    expect(after({ name: "test 1", expect: "allow" })).toEqual([{ ...first, expect: "allow", reason: undefined }]);
  });
});
