import { describe, expect, test } from "vitest";
import { diffPolicies } from "../../lib/policy/changes";
import { parsePolicy, policyFromData } from "../../lib/policy/document/read";
import { documentOf } from "../../lib/policy/document/write";
import { liftedGuards } from "../../lib/policy/guards";
import { formatProblem } from "../../lib/policy/problems";
import { decodeText } from "../../lib/policy/syntax/decode";
import { SMALL_HOSPITAL, textOf, thrownBy } from "../support/policies";

const problemsIn = (text) => thrownBy(() => parsePolicy(text)).problems;

test("all faults come together, each with its place and the nearest name", () => {
  const text = `format: 1
attributes:
  user: { grade: integer, rank: integr }
objectTypes:
  chart: { operations: [read] }
users:
  - { id: mina, attributes: { grade: high, rank: 1 } }
  - { id: mina }
staticRoles:
  nurse:
    rule: user.rank > 1 && user.grad > 1
    members: [nina]
    permissions: { chart: [raed], chrat: [read] }
    inherit: [staff]
`;
  expect(problemsIn(text).map((problem) => formatProblem(problem, "p.yaml"))).toEqual([
    'p.yaml:3:33: attributes.user.rank: Expected string, integer, number, boolean, list, timestamp or ip, but found "integr". Did you mean "integer"?',
    'p.yaml:7:38: users[0].attributes.grade: user.grade must be a whole number, not "high".',
    'p.yaml:8:5: users[1]: User "mina" is given twice.',
    'p.yaml:11:33: staticRoles.nurse.rule: There is no user attribute "grad". Did you mean "grade"?',
    'p.yaml:12:15: staticRoles.nurse.members[0]: There is no user "nina". Did you mean "mina"?',
    'p.yaml:13:28: staticRoles.nurse.permissions.chart[0]: "chart" has no operation "raed". Did you mean "read"?',
    'p.yaml:13:35: staticRoles.nurse.permissions.chrat: There is no object type "chrat". Did you mean "chart"?',
    'p.yaml:14:5: staticRoles.nurse.inherit: Unknown key "inherit". Did you mean "inherits"?',
  ]);
});

test("JSON has lines and columns too, and no key twice", () => {
  expect(problemsIn('{\r\n "format": 1,\r\n "staticRoles": {"a": {}, "a": {}}\r\n}')).toEqual([
    { path: "staticRoles.a", line: 3, column: 27, message: '"a" is given twice.' },
  ]);
  expect(thrownBy(() => parsePolicy('{"format": 1,\n "users": [}'))).toMatchObject({
    kind: "unreadable",
    problems: [{ line: 2, column: 12 }],
  });
});

const window = (fields) => `dynamicRoles: { d: { schedule: { windows: [{ ${fields} }] } } }`;

test.each([
  ["staticRoles: { a: { inherits: [b] }, b: { inherits: [c] }, c: { inherits: [a] } }", /cycle: c → a → b → c/],
  ["objectRoles: { a: { inherits: [a] } }", /cycle: a → a/],
  ["staticRoles: { a: {} }\ndynamicRoles: { b: { inherits: [a] } }", /only one in the static layer/],
  ['staticRoles: { "\u00e9": {}, "e\u0301": {} }', /given twice/],
  ['users: [{ id: "\u00e9" }, { id: "e\u0301" }]', /given twice/],
  ["objectTypes: { t: { operations: [a] } }\nobjects: [{ type: t, id: 1 }, { type: t, id: '1' }]", /given twice/],
  ["objectTypes: { t: { operations: [a, a] } }", /given twice/],
  ["objectTypes: { t: { operations: ['*'] } }", /cannot name one/],
  ["objectTypes: { t: { operations: [a], guarded: { object: [b] } } }", /no operation "b"/],
  ['users: [{ id: "a\\0" }]', /NUL/],
  ['users: [{ id: "" }]', /cannot be empty/],
  [`users: [{ id: ${"x".repeat(257)} }]`, /256 characters/],
  ["users: [{ id: a, disabled: yes }]", /true or false/],
  ["attributes: { user: { zip: string } }\nusers: [{ id: a, attributes: { zip: 007 } }]", /Put it in quotes/],
  [
    "attributes: { user: { tags: { type: list, values: [a] } } }\nusers: [{ id: a, attributes: { tags: [a, b] } }]",
    /allows only "a", not "b"/,
  ],
  ["attributes: { user: { id: string } }", /built in/],
  ["attributes: { context: { session: string } }", /built in/],
  ["attributes: { user: { first-name: string } }", /cannot be used in rules/],
  ["attributes: { context: { ip: { type: ip, storeOnly: true } } }", /Only object attributes/],
  ["settings: { timezone: America/New_Yrok }", /Did you mean "America\/New_York"/],
  ["staticRoles: { a: { rule: } }", /rule is empty/],
  ["staticRoles: { a: { schedule: {} } }", /Unknown key "schedule"/],
  ["staticRoles:\n  a:\n    rule: ! has(user.id)", /single quotes/],
  ["staticRoles:\n  a:\n    rule: !has(user.id) && true", /single quotes/],
  ["dynamicRoles: { d: { schedule: { windows: [] } } }", /at least one window/],
  ["dynamicRoles: { d: { schedule: } }", /"windows" is missing/],
  [window("days: [], from: 07:00, until: 19:00"), /at least one day/],
  [window("from: 07:00, until: 07:00"), /cannot end when it starts/],
  [window("from: 24:00, until: 07:00"), /cannot start at 24:00/],
  [window("from: 7:00, until: 19:00"), /HH:MM/],
  ["users: [{ id: u }]\nstaticRoles: { a: { members: [{ user: u, until: }] } }", /RFC 3339/],
  [
    "users: [{ id: u }]\nstaticRoles: { a: { members: [{ user: u, from: 2026-02-01T00:00:00Z, until: 2026-01-01T00:00:00Z }] } }",
    /later than/,
  ],
  [
    "users: [{ id: u }]\nstaticRoles: { a: { delegable: true } }\ndelegations: [{ role: a, by: u, to: u }]",
    /"until" is missing/,
  ],
  [
    "users: [{ id: u }]\nstaticRoles: { a: {} }\ndelegations: [{ role: a, by: u, to: u, until: 2030-01-01T00:00:00Z }]",
    /not marked delegable/,
  ],
  [
    "staticRoles: { a: {} }\ndynamicRoles: { d: {} }\nconstraints: { c: { roles: [a], scope: session, under: d } }",
    /not both/,
  ],
  ["---\nformat: 1", /second YAML document/],
  ["staticRoles: { a: &a {}, b: { <<: *a } }", /Merge keys/],
  ["users: &u [*u]", /inside its own anchor/],
])("refuses %j", (text, message) => {
  expect(problemsIn(`format: 1\n${text}`)).toMatchObject([
    { message: expect.stringMatching(message), line: expect.any(Number) },
  ]);
});

test.each([
  ["", /empty/],
  ["users: []", /"format" is missing/],
  ["format: 2", /Upgrade/],
  ["[1]", /Expected a mapping/],
])("refuses the whole of %j", (text, message) =>
  expect(problemsIn(text)).toMatchObject([{ message: expect.stringMatching(message) }]),
);

test("ids and names stay as they were written", () => {
  const policy = parsePolicy(
    "format: 1\nusers: [{ id: 007 }, { id: 1e3 }, { id: true }, { id: 12345678901234567890 }]\nstaticRoles: { 0x10: { members: [007] }, __proto__: }",
  );
  expect([...policy.user.keys()]).toEqual(["007", "1e3", "true", "12345678901234567890"]);
  expect(Object.entries(documentOf(policy).staticRoles)).toEqual([
    ["0x10", { members: ["007"] }],
    ["__proto__", {}],
  ]);
});

describe("limits", () => {
  test("an alias bomb is refused", () => {
    const levels = Array.from(
      { length: 12 },
      (_, level) => `l${level + 1}: &l${level + 1} [${Array(9).fill(`*l${level}`)}]`,
    );
    expect(thrownBy(() => parsePolicy(`l0: &l0 x\n${levels.join("\n")}`))).toMatchObject({
      kind: "too_large",
      message: expect.stringMatching(/aliases/),
    });
  });

  test.each(['{"a":'.repeat(100_000), `a: ${"[".repeat(100_000)}`])("deep nesting is refused (%#)", (text) => {
    expect(thrownBy(() => parsePolicy(text))).toMatchObject({
      kind: "too_large",
      message: expect.stringMatching(/32 levels/),
    });
  });

  test("past a thousand problems, the rest are left out", () => {
    const { problems } = thrownBy(() => policyFromData({ format: 1, users: Array(1500).fill({}) }));
    expect(problems).toHaveLength(1001);
    expect(problems.at(-1).message).toBe("There are more problems than these 1,000.");
  });
});

describe("encodings", () => {
  const text = `${textOf(SMALL_HOSPITAL)}# 간호사\n`;
  test.each([
    ["UTF-8 with a mark and CRLF", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
    ["UTF-16LE", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16BE without a mark", Buffer.from(text, "utf16le").swap16()],
  ])("%s reads the same", (_, bytes) => expect(parsePolicy(decodeText(bytes))).toEqual(parsePolicy(text)));

  test("a legacy code page is refused at its first foreign byte", () => {
    expect(thrownBy(() => decodeText(Buffer.from("format: 1\nusers: [{ id: zoé }]", "latin1"))).problems).toMatchObject(
      [{ line: 2, column: 17 }],
    );
  });
});

describe("guards", () => {
  const withType = (operations, guarded = {}, more = {}) =>
    policyFromData({ format: 1, objectTypes: { t: { operations, guarded } }, ...more });
  const guarded = withType(["a", "b"], {}, { dynamicRoles: { d: { permissions: { t: ["a"] } } } });
  const liftedBy = (next) => liftedGuards({ changes: diffPolicies(guarded, next) }).map(({ operation }) => operation);

  test("an export spells out what a role implies", () => {
    expect(documentOf(guarded).objectTypes.t.guarded).toEqual({ dynamic: ["a"] });
  });

  test("a whole document lifts a guard by dropping it, or by adding or renaming an operation without it", () => {
    expect(liftedBy(withType(["a", "b"]))).toEqual(["a"]);
    expect(liftedBy(withType(["renamed", "b"]))).toEqual(["renamed"]);
    expect(liftedBy(withType(["a", "b", "c"], { dynamic: ["a"] }))).toEqual(["c"]);
    expect(liftedBy(withType(["a", "b"], { dynamic: ["a"] }))).toEqual([]);
    expect(liftedBy(withType(["b"]))).toEqual([]);
  });

  describe("a whole document that removes a guarded type", () => {
    const open = (...operations) => ({ operations });
    const archive = { operations: ["read", "purge"], guarded: { dynamic: ["purge"] } };
    const shut = { operations: ["read"], guarded: { object: ["read"] } };
    /** Each type is granted by the role in its place. */
    function policyOf(objectTypes, roles = ["keeper", "other"]) {
      const grants = Object.keys(objectTypes).map((type, index) => [roles[index], { permissions: { [type]: ["*"] } }]);
      return policyFromData({ format: 1, objectTypes, staticRoles: Object.fromEntries(grants) });
    }
    const lifted = (before, after, renames = []) =>
      liftedGuards({ changes: diffPolicies(before, after), renames }).map(
        ({ type, operation }) => `${type} ${operation}`,
      );

    test.each([
      ["renames it without its guard", { vault: open("read", "purge") }, ["vault purge"]],
      ["renames it with its guard", { vault: archive }, []],
      [
        "moves the guard to the other layer",
        { vault: { ...archive, guarded: { object: ["purge"] } } },
        ["vault purge"],
      ],
      ["renames the guarded operation too", { vault: open("read", "destroy") }, ["vault destroy"]],
      ["renames every operation too", { vault: open("view", "destroy") }, ["vault destroy", "vault view"]],
      ["adds an open copy beside a guarded one", { vault: archive, copy: open("purge") }, ["copy purge"]],
      ["drops the guarded operation", { vault: open("read") }, []],
      ["adds an unlike type", { wiki: open("view") }, []],
      ["adds nothing", {}, []],
    ])("and %s", (_, objectTypes, expected) => {
      expect(lifted(policyOf({ archive }), policyOf(objectTypes))).toEqual(expected);
    });

    test("and adds a type that other roles grant lifts nothing", () => {
      expect(lifted(policyOf({ archive }), policyOf({ wiki: open("read", "edit") }, ["editor"]))).toEqual([]);
    });

    test("and moves its operation to a type that stays lifts the guard", () => {
      const after = policyOf({ wiki: open("read", "purge") });
      expect(lifted(policyOf({ archive, wiki: open("read") }), after)).toEqual(["wiki purge"]);
    });

    test("may rename types side by side, but not swap their guards", () => {
      const before = policyOf({ a: shut, b: open("read") });
      expect(lifted(before, policyOf({ a2: shut, b2: open("read") }))).toEqual([]);
      expect(lifted(before, policyOf({ a2: open("read"), b2: shut }))).toEqual(["a2 read"]);
    });

    test("is not suspected where the rename is known", () => {
      const renames = [{ kind: "objectType", from: "a", to: "a2" }];
      expect(lifted(policyOf({ a: shut }), policyOf({ a2: shut, b: open("read") }), renames)).toEqual([]);
    });
  });

  test("an operation that is merged in starts with its siblings' guards", () => {
    const merged = policyFromData({ format: 1, objectTypes: { t: { operations: ["c"] } } }, guarded);
    expect(merged.objectType.get("t")).toMatchObject({
      operations: ["a", "b", "c"],
      guarded: { dynamic: ["a", "c"], object: [] },
    });
  });
});

describe("merging", () => {
  const base = parsePolicy(textOf(SMALL_HOSPITAL));

  test("adds and overwrites, removes nothing, and changes nothing the second time", () => {
    const part = {
      format: 1,
      users: [{ id: "gus", attributes: { grade: 3 } }],
      staticRoles: { archivist: { members: ["gus"] } },
    };
    const merged = policyFromData(part, base);
    expect(diffPolicies(base, merged).map(({ after }) => after)).toEqual([
      { id: "gus", name: "Gus Lind", disabled: true, attributes: { grade: 3, position: "doctor" } },
      { layer: "static", role: "archivist", user: "gus", periods: [{}] },
    ]);
    expect(diffPolicies(merged, policyFromData(part, merged))).toEqual([]);
    expect(base).toEqual(parsePolicy(textOf(SMALL_HOSPITAL)));
  });

  test("keeps what an attribute's declaration leaves out, so a converted list opens nothing", () => {
    const owner = { type: "string", storeOnly: true, values: ["a"], description: "Whose it is" };
    const stored = policyFromData({ format: 1, attributes: { object: { owner } } });
    const mergedWith = (declaration) =>
      [...policyFromData({ format: 1, attributes: { object: { owner: declaration } } }, stored).attribute.values()][0];
    expect(mergedWith("string")).toMatchObject(owner);
    expect(mergedWith("integer")).toMatchObject({ ...owner, type: "integer", values: undefined });
    const overwritten = { ...owner, storeOnly: false, values: ["b"] };
    expect(mergedWith(overwritten)).toMatchObject(overwritten);
  });

  test("cannot break what it does not mention", () => {
    const { message } = thrownBy(() => policyFromData({ format: 1, attributes: { user: { grade: "string" } } }, base));
    expect(message).toMatch(/In user "mina": user\.grade must be text/);
    expect(message).toMatch(/In static role "charge-nurse"/);
  });
});
