import fc from "fast-check";
import { expect, test } from "vitest";
import { isRecord } from "../../lib/base/json";
import { diffPolicies } from "../../lib/policy/changes";
import { policyFromData } from "../../lib/policy/document/read";
import { documentOf } from "../../lib/policy/document/write";

const RUNS = { seed: 20260302, numRuns: 400 };
const YEARS = [2030, 2031, 2032, 2033, 2034, 2035].map((year) => `${year}-01-01T00:00:00Z`);

const oneOf = fc.constantFrom;
const some = (...items) => fc.subarray(items, { minLength: 1 });
const few = (item) => fc.array(item, { maxLength: 3 });
const flag = fc.boolean();
const text = oneOf("one", "two");

/** Documents over the same names. A stored one has every key that is required, and a merged one has any. */
function documents(isStored) {
  const record = (model, required = [], keys = []) =>
    fc.record(model, { requiredKeys: [...keys, ...(isStored ? required : [])], noNullPrototype: true });
  const whole = (model) => record(model, Object.keys(model));
  const dated = (model, required = []) =>
    record(
      { ...model, from: oneOf(...YEARS), until: oneOf(...YEARS) },
      [],
      [...Object.keys(model), ...required],
    ).filter(({ from, until }) => !from || !until || from < until);
  const user = (id) =>
    record(
      { id: oneOf(id), name: text, disabled: flag, attributes: record({ team: text, grade: oneOf(1, 2) }) },
      [],
      ["id"],
    );
  const role = (more) =>
    record({
      description: text,
      everyone: flag,
      rule: oneOf("true", "false"),
      permissions: record({ wiki: some("read", "edit") }),
      members: few(dated({ user: oneOf("ann", "bob") })),
      ...more,
    });
  const window = record(
    { days: some("mon", "sat"), from: oneOf("08:00", "09:00"), until: oneOf("17:00") },
    [],
    ["from", "until"],
  );
  const constraint = (form) =>
    record({ description: text, roles: some("a", "b"), max: oneOf(0, 1, 2), ...form }, ["roles"]);
  const request = {
    user: text,
    operation: text,
    object: record({ type: text, id: text, attributes: record({ team: text }) }, ["type", "id"]),
    expect: oneOf("deny"),
  };
  const circumstances = {
    context: record({ a: flag, b: flag }),
    at: oneOf(...YEARS),
    reason: oneOf("no_session", "unknown_user"),
  };
  const named = record({ name: oneOf("test 1"), ...request, ...circumstances }, Object.keys(request), ["name"]);
  const unnamed = fc.record({ ...request, object: fc.constant({ type: "wiki", id: "1" }) });
  return whole({
    settings: record({
      timezone: oneOf("UTC", "Asia/Seoul"),
      sessions: oneOf("optional", "required"),
      subjectTypes: some("user", "staff"),
    }),
    attributes: whole({
      user: whole({
        team: record({ type: oneOf("string"), dynamic: flag, values: oneOf(["one", "two"]), description: text }, [
          "type",
        ]),
        grade: record({ type: oneOf("integer", "number"), values: oneOf([1, 2]) }, ["type"]),
      }),
      object: whole({ team: record({ type: oneOf("string"), storeOnly: flag }, ["type"]) }),
    }),
    objectTypes: whole({
      wiki: record(
        { operations: oneOf(["edit", "read"]), description: text, guarded: record({ object: some("edit") }) },
        ["operations"],
      ),
    }),
    users: fc.tuple(user("ann"), user("bob")),
    objects: fc.tuple(
      record({ type: oneOf("wiki"), id: oneOf("1"), attributes: record({ team: text }) }, [], ["type", "id"]),
    ),
    staticRoles: whole({
      a: role({ delegable: flag, inherits: some("b") }),
      b: record({ delegable: oneOf(true) }, ["delegable"]),
    }),
    dynamicRoles: whole({
      hours: role({
        // A role that lists a permission guards it, which would change its type too.
        permissions: fc.constant({}),
        staticRoles: some("a", "b"),
        schedule: record(
          { timezone: oneOf("UTC", "Asia/Seoul"), windows: fc.array(window, { minLength: 1, maxLength: 2 }) },
          ["windows"],
        ),
      }),
    }),
    constraints: whole({
      apart: fc.oneof(constraint({ scope: oneOf("assignment", "session") }), constraint({ under: oneOf("hours") })),
    }),
    delegations: few(dated({ role: oneOf("b"), by: oneOf("ann"), to: oneOf("bob") }, ["until"])),
    tests: fc.tuple(named, few(unnamed)).map(([first, others]) => [first, ...(isStored ? [] : others)]),
  });
}

/** A schedule that is new needs windows. */
const isMergeable = ([stored, stated]) => {
  const schedule = stated.dynamicRoles?.hours?.schedule;
  return !schedule || Boolean(schedule.windows ?? stored.dynamicRoles.hours.schedule);
};

const merges = fc.tuple(documents(true), documents(false)).filter(isMergeable);

function merge(stored, stated) {
  const before = policyFromData({ format: 1, ...stored });
  return { before, after: policyFromData({ format: 1, ...stated }, before) };
}

/** Each field of a document by its path, apart from periods and unnamed tests. A list of names is one field. */
function fieldsOf(value, path = "") {
  if (/\.(members|delegations)$/.test(path)) return [];
  if (/^\.(users|objects|tests)$/.test(path))
    return value.flatMap((item) => fieldsOf(item, `${path}.${item.id ?? item.name}`));
  if (/^\.attributes\.\w+\.\w+$/.test(path) && !isRecord(value)) return [[`${path}.type`, value]];
  if (!isRecord(value)) return [[path, value]];
  return Object.entries(value).flatMap(([key, item]) => fieldsOf(item, `${path}.${key}`));
}

test("a merge changes no field that its document does not state", () => {
  const asOneChoice = (path) => path.replace(/\.under$/, ".scope");
  const holds = ([stored, stated]) => {
    const { before, after } = merge(stored, stated);
    const statedPaths = new Set(fieldsOf(stated).map(([path]) => asOneChoice(path)));
    const isUnstated = ([path]) => !statedPaths.has(asOneChoice(path)) && !/^\.tests\.test [2-9]/.test(path);
    const unstatedIn = (policy) => Object.fromEntries(fieldsOf(documentOf(policy)).filter(isUnstated));
    expect(unstatedIn(after)).toEqual(unstatedIn(before));
  };
  fc.assert(fc.property(merges, holds), RUNS);
});

test("a merge changes who is a member only within a stated period or one that it overlaps, and drops no end date", () => {
  const covers = ({ from = "", until = "~" }, instant) => from <= instant && instant < until;
  const instants = ["2029", ...YEARS];
  const overlaps = (one, other) => instants.some((instant) => covers(one, instant) && covers(other, instant));
  const holds = ([stored, stated]) => {
    const { before, after } = merge(stored, stated);
    for (const kind of ["membership", "delegation"]) {
      for (const [key, { layer, role, user, periods: had }] of before[kind]) {
        const listed = layer ? stated[`${layer}Roles`]?.[role]?.members : stated.delegations;
        const dated = (listed ?? []).filter((entry) => entry.user === user && (entry.from || entry.until));
        const has = after[kind].get(key).periods;
        const untouched = had.filter((period) => !dated.some((other) => overlaps(period, other)));
        expect(has).toEqual(expect.arrayContaining(untouched));
        for (const instant of instants) {
          const isIn = (periods) => periods.some((period) => covers(period, instant));
          if (isIn(has)) expect(isIn(had) || isIn(dated)).toBe(true);
          if (isIn(dated.filter(({ from, until }) => from && until))) expect(isIn(has)).toBe(true);
        }
        const isEndless = ({ until }) => !until;
        const startsAfresh = (period) => isEndless(period) && !had.some((other) => overlaps(period, other));
        if (has.some(isEndless)) expect(had.some(isEndless) || dated.some(startsAfresh)).toBe(true);
      }
    }
  };
  fc.assert(fc.property(merges, holds), RUNS);
});

test("merging twice equals merging once, and merging an export changes nothing", () => {
  const holds = ([stored, stated]) => {
    const { after } = merge(stored, stated);
    expect(diffPolicies(after, policyFromData({ format: 1, ...stated }, after))).toEqual([]);
    expect(diffPolicies(after, policyFromData(documentOf(after), after))).toEqual([]);
  };
  fc.assert(fc.property(merges, holds), RUNS);
});
