import { expect, test } from "vitest";
import { findFixesInSteps } from "../../lib/analysis/fixes/fixes";
import { finish } from "../../lib/base/work";
import { ask, engineOf, HOSPITAL, MONDAY, SMALL_HOSPITAL, textOf } from "../support/policies";

const INSIDE = { context: { ip: "10.0.0.1" } };
const READ_CHART = { type: "chart", operation: "read" };

function fixesFor(document, request, at = MONDAY) {
  const engine = engineOf(document);
  const focused = engine.focusOn(request.subject.id, request.resource);
  return finish(findFixesInSteps(focused, { request, circumstances: { at } }, [...engine.policy.object.values()]))
    .fixes;
}

const assigning = (fixes, role) => fixes.find(({ moves }) => moves.some(({ name }) => name === role));

test("waiting for the shift comes first, since it grants nothing else", () => {
  const request = ask("noah", "read", "chart", "car-1", INSIDE);
  expect(fixesFor(textOf(SMALL_HOSPITAL), request, Date.parse("2026-03-01T15:00:00Z"))[0]).toMatchObject({
    moves: [{ kind: "wait", at: Date.parse("2026-03-02T12:00:00Z") }],
    opensNothingElse: true,
    alsoGrants: [],
    takesAway: [],
  });
});

test("a nurse who is denied one chart is offered its ward first, and the emergency role is called broad", () => {
  const fixes = fixesFor(textOf(HOSPITAL), ask("mina", "read", "chart", "car-1", INSIDE));
  expect(fixes[0]).toMatchObject({
    moves: [{ kind: "store", scope: "user", name: "wards", value: ["oncology", "cardiology"] }],
    alsoGrants: [READ_CHART],
    takesAway: [],
    widening: { storedObjects: 1, firstStoredObjects: ["car-2"], unstoredObjects: "some", newTimesOrContexts: false },
  });
  const emergency = assigning(fixes, "emergency-chart");
  expect(emergency).toMatchObject({
    opensNothingElse: false,
    alsoGrants: [READ_CHART],
    widening: { firstStoredObjects: ["car-2", "emg-1", "onc-2", "ped-1", "ped-2", "sur-1"], unstoredObjects: "all" },
  });
  expect(emergency.effects[0]).toMatch(/6 other stored objects.*onc-2.*every chart that is not stored/);
  expect(fixes.at(-1).asksAboutAnotherObject).toBe(true);
});

test("a fix tells the objects that it brings into reach from those that were in reach already", () => {
  const fixes = fixesFor(
    textOf(HOSPITAL),
    ask("mina", "read", "chart", "car-1", { context: { ip: "10.0.0.1", emergency: true } }),
  );
  const { widening, effects } = assigning(fixes, "doctor");
  expect(widening).toMatchObject({
    storedObjects: 8,
    newlyReached: { count: 6 },
    alreadyReached: { ids: ["onc-1", "onc-3"] },
  });
  expect(effects[0]).toContain("6 other stored objects (car-2, emg-1, onc-2, ped-1, ped-2 and sur-1)");
  expect(effects).toContain(
    "It adds times or contexts for 2 stored objects that the user could read already (onc-1 and onc-3).",
  );
});

test("a shift opens the user's own charts at other times", () => {
  const fixes = fixesFor(
    textOf(HOSPITAL),
    ask("mina", "read", "chart", "onc-1", INSIDE),
    Date.parse("2026-03-04T07:30Z"),
  );
  expect(assigning(fixes, "night-shift").widening).toMatchObject({
    firstStoredObjects: ["onc-3"],
    newTimesOrContexts: true,
    conditions: expect.stringContaining("19:00–07:00"),
    alternatives: [{ dynamic: [{ role: "night-shift" }], object: [{ role: "own-ward" }] }],
  });
});

const office = (more) => ({
  format: 1,
  attributes: { user: { team: "string" }, object: { team: "string" } },
  objectTypes: { doc: { operations: ["read", "sign"] } },
  users: ["ann", "bob"].map((id) => ({ id, attributes: { team: "red" } })),
  objects: ["red", "blue"].map((team) => ({ type: "doc", id: team, attributes: { team } })),
  staticRoles: { reader: { everyone: true, permissions: { doc: ["read"] } } },
  ...more,
});

test("a replaced value tells what it takes away, and a role for one object opens no other", () => {
  const objectRoles = {
    team: { everyone: true, rule: "object.team == user.team", permissions: { doc: ["read"] } },
    one: { rule: 'object.id == "blue"', permissions: { doc: ["read"] } },
  };
  const [first, second] = fixesFor(office({ objectRoles }), ask("ann", "read", "doc", "blue"));
  expect(first).toMatchObject({ moves: [{ name: "one" }], widening: { storedObjects: 0, unstoredObjects: "none" } });
  expect(second).toMatchObject({ moves: [{ kind: "store", value: "blue" }], takesAway: [{ operation: "read" }] });
});

test("a fix that wakes a delegation names the borrower", () => {
  const document = office({
    staticRoles: { signer: { delegable: true, permissions: { doc: ["sign"] } } },
    delegations: [
      { role: "signer", by: "ann", to: "bob", from: "2030-01-01T00:00:00Z", until: "2031-01-01T00:00:00Z" },
    ],
  });
  expect(fixesFor(document, ask("ann", "sign", "doc", "red"))[0].otherUsers).toEqual(["bob"]);
});

test("no attribute is offered that would cause a conflict later", () => {
  const document = office({
    staticRoles: {
      signer: { rule: 'user.team == "blue"', permissions: { doc: ["sign"] } },
      auditor: { members: [{ user: "ann", from: "2030-01-01T00:00:00Z" }] },
    },
    constraints: { apart: { roles: ["signer", "auditor"] } },
  });
  expect(fixesFor(document, ask("ann", "sign", "doc", "red"))).toEqual([]);
  expect(fixesFor(document, ask("bob", "sign", "doc", "red")).map(({ moves }) => moves[0].kind)).toEqual([
    "assign",
    "store",
  ]);
});
