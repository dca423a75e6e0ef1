import { expect, test } from "vitest";
import { countRolesInSteps, flatRoleCount, splitRoleCount } from "../../lib/analysis/mining/role-counts";
import { finish } from "../../lib/base/work";
import { engineOf, MONDAY } from "../support/policies";

test("the paper's formulas", () => {
  expect([flatRoleCount(12), splitRoleCount(12, 6), splitRoleCount(12, 11)]).toEqual([4095, 126, 2048]);
});

test("a flat table needs a role for each combination of static roles with each dynamic role that it can use", () => {
  const writing = { permissions: { chart: ["write"] } };
  const engine = engineOf({
    format: 1,
    objectTypes: { chart: { operations: ["read", "write"] } },
    users: [...["nurse-1", "nurse-2", "both", "clerk", "nobody"].map((id) => ({ id })), { id: "gone", disabled: true }],
    staticRoles: {
      nurse: { permissions: { chart: ["read", "write"] }, members: ["nurse-1", "nurse-2", "both", "gone"] },
      doctor: { ...writing, members: ["both"] },
      clerk: { permissions: { chart: ["read"] }, members: ["clerk", "gone"] },
    },
    dynamicRoles: {
      day: { ...writing, everyone: true, schedule: { windows: [{ from: "08:00", until: "20:00" }] } },
      "on-call": { ...writing, staticRoles: ["doctor"] },
      never: { ...writing, everyone: true, rule: 'user.id == "someone else"' },
    },
  });
  // Nurses: reading, and by day. Nurse and doctor: those, and on call. The clerk: reading.
  expect(finish(countRolesInSteps(engine, MONDAY))).toEqual({
    staticRoles: 3,
    dynamicRoles: 3,
    staticCombinations: 3,
    flatRoles: 6,
  });
});
