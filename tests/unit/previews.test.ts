import { describe, expect, test } from "vitest";
import { accessOf } from "../../lib/analysis/access/effective";
import { mattersToAnyone } from "../../lib/analysis/impact/preview";
import { finish } from "../../lib/base/work";
import { previewLines } from "../../lib/cli/report";
import { pageImpactInSteps } from "../../lib/console/impact-groups";
import { describeAccess } from "../../lib/operations/schemas/access";
import { engineOf, HOSPITAL, MONDAY, textOf } from "../support/policies";
import { previewBetween, previewOf } from "../support/previews";

const caseOf = (name) => textOf(`tests/fixtures/changes/${name}.yaml`);
const linesOf = (older, newer) => [...previewLines(previewBetween(older, newer))].join("");
const listsOf = ({ gained, lost, changed, later }) => ({ gained, lost, changed, later });
const NOTHING = { gained: [], lost: [], changed: [], later: [] };

const JUNE = "2026-06-01T00:00:00Z";
const JULY = "2026-07-01T00:00:00Z";

const wiki = (members, more = {}) => ({
  format: 1,
  objectTypes: { wiki: { operations: ["read"] } },
  users: [{ id: "ann" }, { id: "bob" }],
  staticRoles: { reader: { members, delegable: true, permissions: { wiki: ["read"] } } },
  ...more,
});

const hospital = textOf(HOSPITAL);
const minaMoved = hospital.replace("grade: 2, wards: [oncology]", "grade: 2, wards: [cardiology]");

describe("later", () => {
  const bob = (period) => wiki([{ user: "bob", ...period }]);

  test.each([
    ["a grant that starts later", wiki([]), bob({ from: JUNE }), { effect: "gained", after: "always" }],
    ["an end date removed", bob({ until: JUNE }), bob({}), { effect: "gained" }],
    ["an end date added", bob({}), bob({ until: JUNE }), { effect: "lost", before: "always" }],
    [
      "an end date moved",
      bob({ until: JUNE }),
      bob({ until: JULY }),
      { effect: "gained", after: "until 1 Jul 2026, 00:00 (UTC)" },
    ],
  ])("has %s", (_, older, newer, expected) => {
    const later = [{ user: "bob", type: "wiki", operation: "read", from: JUNE, ...expected }];
    expect(previewOf(older, newer)).toMatchObject({ ...NOTHING, later, totals: { later: { users: 1 } } });
    expect(mattersToAnyone(previewBetween(older, newer))).toBe(true);
    expect(linesOf(older, newer)).toMatch(/^1 later change, for 1 user\.\n[^]*bob {2}read wiki {2}from 2026-06-01/);
  });

  test("has the borrower of a role that the lender will lose", () => {
    const lent = { delegations: [{ role: "reader", by: "bob", to: "ann", until: JULY }] };
    const { later } = previewOf(wiki(["bob"], lent), wiki([{ user: "bob", until: JUNE }], lent));
    expect(later.map(({ user, effect, from }) => [user, effect, from])).toEqual([
      ["ann", "lost", JUNE],
      ["bob", "lost", JUNE],
    ]);
  });

  test("has a grant that comes back after it is lost now", () => {
    expect(previewOf(bob({ until: JUNE }), bob({ from: JULY }))).toMatchObject({
      lost: [{ before: "until 1 Jun 2026, 00:00 (UTC)" }],
      later: [{ effect: "gained", from: JULY }],
    });
  });

  test("is empty where only the past differs", () => {
    const newer = bob({ from: "2020-01-01T00:00:00Z" });
    expect(linesOf(bob({}), newer)).toMatch(/^Nobody's access changes\./);
    expect(mattersToAnyone(previewBetween(bob({}), newer))).toBe(false);
  });
});

describe("sessions", () => {
  test("a clerk's session that can now approve is a change, and is not folded", () => {
    const changed = [{ user: "cleo", operation: "approve", sessionsOnly: true }];
    expect(previewOf(caseOf("session-old"), caseOf("session-new"))).toMatchObject({ ...NOTHING, changed });
    expect(linesOf(caseOf("session-old"), caseOf("session-new"))).toContain("A session with just clerk now gives it.");
  });

  test("with optional sessions and no constraint, it is folded into one line", () => {
    const relaxed = (name) => caseOf(name).replace(/^(settings|constraints):.*$/gm, "");
    const lines = linesOf(relaxed("session-old"), relaxed("session-new"));
    expect(lines).toMatch(/^For 1 user, 1 permission stays the same, but comes from a different role\./);
    expect(lines).not.toContain("cleo");
  });
});

test.each([
  [{ settings: { sessions: "required" } }, { after: "in a session with reader" }],
  [{ settings: { subjectTypes: ["user", "staff"] } }, { note: expect.stringContaining('"staff" or "user"') }],
  [{ attributes: { context: { mfa: "boolean" } } }, { note: expect.stringContaining("context.mfa must now be true") }],
])("%j changes the access that there is", (more, expected) => {
  const { changed } = previewOf(wiki(["bob"]), wiki(["bob"], more));
  expect(changed).toMatchObject([{ user: "bob", ...expected }]);
  expect(changed[0].sessionsOnly).toBeUndefined();
});

test("an attribute that no request can set, and no rule reads, changes nothing", () => {
  const attributes = { user: { team: "string" }, object: { owner: { type: "string", storeOnly: true } } };
  expect(listsOf(previewOf(wiki(["bob"]), wiki(["bob"], { attributes })))).toEqual(NOTHING);
});

describe("the real effect", () => {
  test("of moving a nurse names both wards, and the charts", () => {
    const { changed, totals } = previewOf(hospital, minaMoved);
    expect(changed).toMatchObject([
      {
        user: "mina",
        before: expect.stringContaining("ward is “oncology”"),
        after: expect.stringContaining("ward is “cardiology”"),
        objectsGained: { count: 2, ids: ["car-1", "car-2"] },
        objectsLost: { count: 2, ids: ["onc-1", "onc-3"] },
      },
    ]);
    expect(totals.objectsGained).toEqual({ users: 1, permissions: 1, objects: 2 });
  });

  test("of moving a chart reaches only the two wards", () => {
    const moved = hospital.replace("onc-1, attributes: { ward: oncology", "onc-1, attributes: { ward: surgery");
    const { changed } = previewOf(hospital, moved);
    const rowOf = (id) => changed.find(({ user }) => user === id);
    expect(rowOf("mina")).toMatchObject({ objectsLost: { ids: ["onc-1"] }, note: expect.stringContaining("onc-1") });
    expect(rowOf("mateo").objectsGained.ids).toEqual(["onc-1"]);
    expect([rowOf("greta"), rowOf("priya")]).toEqual([undefined, undefined]);
  });

  test("of another author tells apart users who are otherwise alike", () => {
    const { changed } = previewOf(hospital, hospital.replace("48000, createdBy: zoe", "48000, createdBy: henrik"));
    expect(changed).toMatchObject([{ user: "henrik", objectsLost: { ids: ["inv-2"] } }]);
  });

  test("of a dynamic attribute gives its stored values", () => {
    const { changed } = previewOf(
      hospital,
      hospital.replace("[emergency], onCall: true", "[emergency], onCall: false"),
    );
    expect(changed[0].note).toBe("The user's stored onCall was true, and is now false.");
  });

  test("is grouped by person, or by permission", () => {
    const { impact } = previewBetween(wiki([]), wiki(["ann", "bob"]));
    const names = new Map(Object.entries({ ann: "Ann", bob: "Bob" }));
    const groups = (by) => finish(pageImpactInSteps({ impact, names }, new URLSearchParams({ by }))).items;
    expect(groups("person").map(({ title }) => title)).toEqual(["Ann", "Bob"]);
    expect(groups("permission")).toMatchObject([
      { title: "read wiki", users: 2, lines: { first: [{ subjects: { first: ["Ann", "Bob"] } }] } },
    ]);
  });
});

describe("a renamed user", () => {
  const renames = [
    { kind: "user", from: "cleo", to: "c" },
    { kind: "user", from: "c", to: "marsh" },
  ];
  const renamed = hospital.replaceAll(/\bcleo\b/g, "marsh");

  test("is compared with themselves", () => {
    expect(listsOf(previewOf(hospital, renamed, { renames }))).toEqual(NOTHING);
  });

  test("is listed under the new id where a stored value is left behind", () => {
    const preview = previewOf(hospital, renamed.replace("createdBy: marsh", "createdBy: cleo"), { renames });
    const changed = [{ user: "marsh", operation: "approve", objectsGained: { ids: ["inv-3"] } }];
    expect(preview).toMatchObject({ ...NOTHING, changed });
  });

  test("is not the new user who takes the old id", () => {
    const newer = wiki(["bob", "rob"], { users: [{ id: "ann" }, { id: "bob" }, { id: "rob" }] });
    const preview = previewOf(wiki(["bob"]), newer, { renames: [{ kind: "user", from: "bob", to: "rob" }] });
    expect(preview).toMatchObject({ ...NOTHING, gained: [{ user: "bob" }] });
  });
});

describe("effective permissions", () => {
  function described(document, user, operation, type, objectId) {
    const engine = engineOf(document);
    const permission = engine.graph.findPermission(type, operation);
    return describeAccess(
      engine,
      accessOf(engine, engine.directory.findUser(user), permission, MONDAY, objectId),
      MONDAY,
    );
  }

  test("give the end of a timed grant", () => {
    expect(described(caseOf("temp-member"), "bob", "read", "wiki")).toMatchObject({
      atMost: "always",
      conditions: "until 1 Jan 2099, 00:00 (UTC)",
      until: "2099-01-01T00:00:00Z",
    });
  });

  test("are blocked on an object only by what no request can override", () => {
    expect(described(hospital, "mina", "read", "chart", "car-1")).toMatchObject({
      atMost: "conditional",
      needsOverride: true,
    });
    expect(described(hospital, "mina", "read", "chart", "onc-1").needsOverride).toBeUndefined();
    expect(described(hospital, "cleo", "approve", "invoice", "inv-3").atMost).toBe("blocked");
  });
});

test("conditions are kept as structure for screens, and stay out of the JSON", () => {
  const [{ termsBefore, termsAfter }] = previewBetween(hospital, minaMoved).impact.users[0].changes;
  const inWard = (ward) => [
    {
      alternatives: [
        { dynamic: [{ role: "day-shift" }], object: [{ role: "own-ward", words: expect.stringContaining(ward) }] },
      ],
    },
  ];
  expect(termsBefore).toMatchObject(inWard("oncology"));
  expect(termsAfter).toMatchObject(inWard("cardiology"));
  expect(previewOf(hospital, minaMoved).changed[0]).not.toHaveProperty("termsAfter");
});

test.each([
  [
    "\nusers:\n",
    "  - { id: newt, attributes: { position: nurse } }\n",
    'newt gets the roles "staff" and "nurse" by rule, with no assignment.',
  ],
  [
    "\nstaticRoles:\n",
    `  copy: { rule: 'user.position == "manager"' }\n`,
    '3 users get "copy" at once: Grace Okafor, Henrik Dahl and Isla Reid.',
  ],
])("a preview tells who holds what by rule, after an addition to %j", (section, added, sentence) => {
  expect(previewOf(hospital, hospital.replace(section, section + added)).newHoldings).toEqual([sentence]);
});
