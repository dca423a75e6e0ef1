import { expect, test } from "vitest";
import { lintInSteps } from "../../lib/analysis/lint/lint";
import { finish } from "../../lib/base/work";
import { engineOf, MONDAY } from "../support/policies";

const READER = { members: ["ann"], permissions: { doc: ["read"] } };
const WRITER = { members: ["bob"], permissions: { doc: ["write"] } };
const NARROWING = { everyone: true, rule: "user.level > 1", permissions: { doc: ["read"] } };

function kindsFound({ staticRoles, ...more }, usage = undefined) {
  const document = {
    format: 1,
    attributes: { user: { level: "integer" }, context: { risk: "integer" } },
    objectTypes: { doc: { operations: ["read", "write", "print"] } },
    users: ["ann", "bob"].map((id) => ({ id, attributes: { level: 2 } })),
    staticRoles: { reader: READER, writer: WRITER, ...staticRoles },
    ...more,
  };
  return finish(lintInSteps(engineOf(document), MONDAY, usage)).map(({ kind }) => kind);
}

const APART = { constraints: { apart: { roles: ["reader", "writer"] } } };
const narrowedBy = (more) => ({ dynamicRoles: { narrow: { ...NARROWING, ...more } } });

test.each([
  [{}],
  [APART],
  [narrowedBy({})],
  [narrowedBy({ rule: "context.risk * 0 == 1" })],
  [narrowedBy({ rule: "context.risk < 3 || context.risk > 3" })],
])("a correct policy, or one that cannot be judged, has no finding: %j", (more) => {
  expect(kindsFound(more)).toEqual([]);
});

test.each([
  ["conflict", { ...APART, staticRoles: { writer: { ...WRITER, members: ["ann", "bob"] } } }],
  ["self-conflict", { ...APART, staticRoles: { both: { inherits: ["reader", "writer"] } } }],
  ["unguarded-wildcard", { ...narrowedBy({}), staticRoles: { writer: { ...WRITER, permissions: { doc: ["*"] } } } }],
  ["impassable-guard", narrowedBy({ everyone: false })],
  ["rule-never-true", narrowedBy({ rule: "context.risk > 3 && context.risk < 4" })],
  ["rule-always-true", narrowedBy({ rule: 'user.id == "ann" || user.id != "ann"' })],
  ["unbacked-grant", narrowedBy({ permissions: { doc: ["print"] } })],
  ["no-holders", { staticRoles: { printer: { permissions: { doc: ["print"] } } } }],
  ["no-effect", { staticRoles: { empty: { members: ["ann"] } } }],
  ["duplicate-role", { staticRoles: { twin: READER } }],
  ["redundant-edge", { staticRoles: { a: { inherits: ["reader"] }, b: { inherits: ["a", "reader"] } } }],
  ["redundant-assignment", { staticRoles: { writer: { ...WRITER, members: ["ann"], inherits: ["reader"] } } }],
  [
    "expired-grant",
    { staticRoles: { writer: { ...WRITER, members: [{ user: "bob", until: "2020-01-01T00:00:00Z" }] } } },
  ],
])("it finds: %s", (kind, more) => {
  expect(kindsFound(more)).toContain(kind);
});

test("a permission that the decision log never saw used is found", () => {
  expect(kindsFound({}, { since: "Monday", wasAllowed: (user) => user === "ann" })).toEqual(["unused-permission"]);
});
