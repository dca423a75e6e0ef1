import { describe, expect, test } from "vitest";
import { findImpactInSteps, rowsOf } from "../../lib/analysis/impact/impact";
import { runPolicyTests } from "../../lib/analysis/simulation/policy-tests";
import { finish } from "../../lib/base/work";
import { templateOf } from "../../lib/console/user-template";
import { readEdit } from "../../lib/operations/schemas/edit";
import { documentOf } from "../../lib/policy/document/write";
import { planEdit } from "../../lib/policy/edits/plan";
import { versionOf } from "../../lib/policy/edits/save";
import { addedGuards, liftedGuards } from "../../lib/policy/guards";
import { findObject, findRole } from "../../lib/policy/model";
import { engineOf, MONDAY, SMALL_HOSPITAL, textOf, thrownBy } from "../support/policies";

const hospital = engineOf(textOf(SMALL_HOSPITAL));
const document = documentOf(hospital.policy);

function edited(edit, engine = hospital) {
  const plan = planEdit(engine.policy, edit);
  const after = engine.fork(plan.changes);
  const impact = [...rowsOf(finish(findImpactInSteps(engine, after, plan.changes, MONDAY)))].map(
    ({ effect, user, operation }) => `${user} ${effect} ${operation}`,
  );
  return { plan, after, policy: after.policy, impact };
}

const rename = (kind, was, name, body, more = {}) => ({
  action: "save",
  kind,
  was,
  key: [...was.slice(0, -1), name],
  body,
  ...more,
});
const withoutMembers = (role) => ({ ...role, members: undefined });

describe("a rename takes references, rules and tests along", () => {
  test.each([
    ...["static", "dynamic", "object"].flatMap((layer) =>
      Object.entries(document[`${layer}Roles`]).map(([name, role]) =>
        rename("role", [layer, name], "새 이름/1", withoutMembers(role)),
      ),
    ),
    ...document.users.map((user) => rename("user", [user.id], "<b>x</b>", user)),
    ...document.objects.map((object) => rename("object", [object.type, object.id], "..", object)),
    ...Object.entries(document.objectTypes).map(([name, type]) => rename("objectType", [name], "a.b", type)),
    ...Object.entries(document.attributes).flatMap(([scope, declared]) =>
      Object.entries(declared).map(([name, body]) => rename("attribute", [scope, name], "renamed", body)),
    ),
    rename(
      "objectType",
      ["invoice"],
      "bill",
      { operations: ["see", "create", "sign"], guarded: { dynamic: ["sign"], object: ["sign"] } },
      {
        renamedOperations: [
          ["read", "see"],
          ["approve", "sign"],
        ],
      },
    ),
  ])("of the $kind $was", (edit) => {
    const { plan, after } = edited(edit);
    expect(plan.changes.length).toBeGreaterThan(1);
    expect(runPolicyTests(after).filter(({ passed }) => !passed)).toEqual([]);
    expect([...liftedGuards(plan), ...addedGuards(plan)]).toEqual([]);
  });

  const withRule = (rule, permissions = { chart: ["read"] }) =>
    edited({ action: "save", kind: "role", key: ["object", "r"], body: { rule, permissions } }).after;
  const ruleAfter = (edit, engine) => findRole(edited(edit, engine).policy, "object", "r").rule;

  test("and leaves the rest of a rule as it was written", () => {
    const engine = withRule(
      `has(object.ward)  &&  object['ward'] != "object.ward" && user.wards.all(object, object != "ward")`,
    );
    expect(ruleAfter(rename("attribute", ["object", "ward"], "unit", "string"), engine)).toBe(
      `has(object.unit)  &&  object["unit"] != "object.ward" && user.wards.all(object, object != "ward")`,
    );
  });

  test("and warns where applications that send the old name could be allowed more", () => {
    const noticesWith = (rule) =>
      edited(rename("attribute", ["object", "ward"], "unit", "string"), withRule(rule)).plan.notices.join(" ");
    expect(noticesWith('!has(object.ward) || object.ward == "a"')).toContain('"r" may allow what is denied today');
    expect(noticesWith('object.ward != "a"')).not.toContain("may allow");
  });

  test("and ids, in rules and in attributes that hold them", () => {
    const edit = rename("user", ["paul"], 'p"r', {});
    const engine = withRule(`user.id in ['paul', r"paul"] && object.ward != "paul"`);
    expect(ruleAfter(edit, engine)).toBe('user.id in ["p\\"r", "p\\"r"] && object.ward != "paul"');
    expect(findObject(edited(edit).policy, "invoice", "inv-1").attributes.createdBy).toBe('p"r');
  });

  test("but is refused where a rule's name could mean another type's operation", () => {
    const edit = rename(
      "objectType",
      ["chart"],
      "chart",
      { operations: ["view", "write"] },
      { renamedOperations: [["read", "view"]] },
    );
    expect(ruleAfter(edit, withRule('action.name != "read"'))).toBe('action.name != "view"');
    expect(
      thrownBy(() => edited(edit, withRule('action.name != "read"', { chart: ["read"], invoice: ["read"] }))).message,
    ).toMatch(/object role "r".*cannot follow/i);
  });

  test("and never lands on a name that is taken", () => {
    expect(thrownBy(() => edited(rename("user", ["paul"], "mina", {}))).problems).toEqual([
      { path: "id", message: 'User "mina" exists already.' },
    ]);
  });
});

describe("deleting", () => {
  test("a role takes its members, edges and pairings, and leaves its guards", () => {
    const { policy, impact } = edited({
      action: "delete",
      kind: "role",
      keys: [
        ["dynamic", "remote-approval"],
        ["dynamic", "office-approval"],
      ],
    });
    expect(policy.objectType.get("invoice").guarded.dynamic).toEqual(["approve"]);
    expect(policy.constraint.has("doctors-approve-on-site")).toBe(false);
    expect(impact).toEqual(["cleo lost approve", "dara lost approve"]);
  });

  test("an operation takes its guard along, with nothing to confirm", () => {
    const { plan, policy } = edited(rename("objectType", ["invoice"], "invoice", { operations: ["read", "create"] }));
    expect(liftedGuards(plan)).toEqual([]);
    expect(findRole(policy, "static", "invoice-approver").permissions).toEqual({ invoice: ["read"] });
  });

  test("an attribute that a rule reads is refused, with the role's name", () => {
    expect(thrownBy(() => edited({ action: "delete", kind: "attribute", keys: [["user", "grade"]] })).message).toMatch(
      /static role "charge-nurse"/,
    );
  });
});

describe("guards", () => {
  const narrow = {
    action: "save",
    kind: "role",
    key: ["dynamic", "on-site"],
    was: null,
    body: { members: ["dara"], permissions: { handbook: ["read"] } },
  };

  test("a first guard narrows a permission for everyone, unless it is kept open", () => {
    expect(addedGuards(edited(narrow).plan)).toEqual([{ layer: "dynamic", type: "handbook", operation: "read" }]);
    expect(edited(narrow).impact).toEqual(
      ["007", "cleo", "mina", "noah", "paul", "remy"].map((user) => `${user} lost read`),
    );
    expect(edited({ ...narrow, keepOpenFor: ["nurse"] }).impact).toEqual(
      ["cleo", "paul", "remy"].map((user) => `${user} lost read`),
    );
    expect(edited({ ...narrow, keepOpenFor: ["staff"] }).impact).toEqual([]);
  });

  test("a new operation starts guarded, and opening it counts as a lift", () => {
    const add = (guarded) =>
      edited(rename("objectType", ["archive"], "archive", { operations: ["purge", "copy"], guarded }));
    expect(add(undefined).policy.objectType.get("archive").guarded.dynamic).toEqual(["copy", "purge"]);
    expect(liftedGuards(add({ dynamic: ["purge"] }).plan)).toEqual([
      { layer: "dynamic", type: "archive", operation: "copy" },
    ]);
  });

  test("a rename does not hide a lift", () => {
    const { plan } = edited(
      rename(
        "objectType",
        ["archive"],
        "vault",
        { operations: ["wipe"], guarded: {} },
        { renamedOperations: [["purge", "wipe"]] },
      ),
    );
    expect(liftedGuards(plan)).toEqual([{ layer: "dynamic", type: "vault", operation: "wipe" }]);
  });

  test("one that a role lists cannot be lifted", () => {
    expect(
      thrownBy(() => edited(rename("objectType", ["chart"], "chart", { operations: ["read", "write"], guarded: {} })))
        .message,
    ).toMatch(/day-shift and saturday-night/);
  });
});

test("errors name their fields, all together", () => {
  const body = { inherits: ["charge-nurse"], rule: "user.nope", everyone: "yes" };
  expect(thrownBy(() => edited(rename("role", ["static", "staff"], "staff", body))).problems).toMatchObject([
    { path: "everyone" },
    { path: "rule" },
    { path: "inherits[0]", cycle: ["staff", "charge-nurse", "nurse", "staff"] },
  ]);
});

test("a save over someone else's change is refused", () => {
  const edit = rename(
    "user",
    ["mina"],
    "mina",
    { name: "M" },
    { version: versionOf(hospital.policy.user.get("mina")) },
  );
  expect(thrownBy(() => edited(edit, edited(edit).after)).kind).toBe("stale");
});

test.each([
  null,
  {},
  { action: "constructor" },
  { action: "delete", kind: "toString", keys: [] },
  { action: "disable", users: "mina", disabled: true },
])("%j is no edit", (sent) => {
  expect(thrownBy(() => readEdit(sent)).kind).toBe("unreadable");
});

describe("everyday jobs are one change each", () => {
  const rolesOf = (policy, user) =>
    [...policy.membership.values()].filter((member) => member.user === user).map(({ role }) => role);
  const CLERK = { layer: "static", name: "invoice-clerk" };
  const onboard = (id, roles) => ({ action: "onboard", id, body: { name: "New" }, roles });

  test("onboarding makes the user and their memberships", () => {
    const { policy, impact } = edited(onboard("newcomer", [CLERK]));
    expect(rolesOf(policy, "newcomer")).toEqual(["invoice-clerk"]);
    expect(impact).toContain("newcomer gained create");
  });

  test.each([
    ["a taken id", onboard("mina", [CLERK])],
    ["an unknown role", onboard("newcomer", [CLERK, { layer: "static", name: "nope" }])],
  ])("onboarding is refused whole for %s", (_, edit) => {
    expect(thrownBy(() => edited(edit)).message).toMatch(/mina|nope/);
  });

  test.each([
    [true, []],
    [false, rolesOf(hospital.policy, "mina")],
  ])("offboarding disables, and ends delegations (removing roles: %s)", (removesRoles, kept) => {
    const { policy } = edited({ action: "offboard", users: ["mina"], removesRoles });
    expect(policy.user.get("mina").disabled).toBe(true);
    expect(policy.delegation.size).toBe(0);
    expect(rolesOf(policy, "mina")).toEqual(kept);
    expect(rolesOf(policy, "cleo")).toEqual(rolesOf(hospital.policy, "cleo"));
  });

  test("a user to copy from gives no role that ends", () => {
    const march = Date.parse("2026-03-15T00:00:00Z");
    expect(templateOf(hospital.directory.users.get("007"), march)).toMatchObject({ roles: [], temporary: ["nurse"] });
  });
});
