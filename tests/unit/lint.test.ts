import { expect, test } from "vitest";
import { lintInSteps } from "../../lib/analysis/lint/lint";
import { finish } from "../../lib/base/work";
import { engineOf, HOSPITAL, MONDAY, SMALL_HOSPITAL, textOf } from "../support/policies";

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
  ["nobody-eligible", narrowedBy({ everyone: false })],
  ["impassable-guard", { objectTypes: { doc: { operations: ["read", "write"], guarded: { object: ["read"] } } } }],
  ["rule-never-true", narrowedBy({ rule: "context.risk > 3 && context.risk < 4" })],
  ["rule-always-true", narrowedBy({ rule: 'user.id == "ann" || user.id != "ann"' })],
  ["unbacked-grant", narrowedBy({ permissions: { doc: ["print"] } })],
  ["disabled-member", { users: [{ id: "ann", disabled: true }, { id: "bob" }] }],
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

test("an id that is nobody's is found where only ids can stand", () => {
  const naming = (rule) => ({ staticRoles: { printer: { members: ["bob"], rule, permissions: { doc: ["print"] } } } });
  expect(kindsFound(naming('user.id in ["ann", "sam"]'))).toEqual(["left-user-id"]);
  expect(kindsFound(naming('user.id == "ann"'))).toEqual([]);
});

test("a permission that the decision log never saw used is found", () => {
  expect(kindsFound({}, { since: "Monday", wasAllowed: (user) => user === "ann" })).toEqual(["unused-permission"]);
});

const OPEN = { permissions: { doc: ["read"] } };
const beside = (open, narrow = {}) => ({
  dynamicRoles: { narrow: { ...NARROWING, ...narrow }, open: { ...OPEN, ...open } },
});

test.each([
  ["nobody-eligible", beside({ everyone: true }, { everyone: false })],
  ["nobody-eligible", beside({ everyone: true, inherits: ["narrow"] }, { everyone: false })],
  ["cancelled-condition", beside({ everyone: true })],
  ["cancelled-condition", beside({ staticRoles: ["reader"] })],
  ["cancelled-condition", beside({ members: ["ann"] })],
  ["cancelled-condition", beside({ everyone: true, permissions: {}, inherits: ["narrow"] })],
  ["rule-always-true", beside({ everyone: true, rule: "true" })],
  ["rule-never-true", beside({ everyone: true }, { rule: "false" })],
])("one cause gives one finding: %s in %j", (kind, more) => {
  expect(kindsFound(more)).toEqual([kind]);
});

test.each([
  ["the open role is for others", beside({ members: ["bob"] })],
  ["the exemption ends", beside({ members: [{ user: "ann", until: "2030-01-01T00:00:00Z" }] })],
  [
    "someone will be eligible",
    narrowedBy({ everyone: false, members: [{ user: "ann", from: "2030-01-01T00:00:00Z" }] }),
  ],
  [
    "it inherits an open role, and adds to it",
    beside({ everyone: true }, { inherits: ["open"], permissions: { doc: ["write"] } }),
  ],
  ["an open junior is only inherited", beside({}, { inherits: ["open"], permissions: {} })],
  [
    "a session can leave the exempt role out",
    { ...beside({ staticRoles: ["writer"] }), staticRoles: { writer: { ...WRITER, members: ["ann"] } } },
  ],
  [
    "a constraint bars the open role",
    {
      ...beside({ everyone: true }),
      staticRoles: { writer: { ...WRITER, members: ["ann"] } },
      constraints: { apart: { roles: ["reader", "writer"], under: "open" } },
    },
  ],
])("a condition is not reported where %s", (_, more) => {
  expect(kindsFound(more)).toEqual([]);
});

test.each([HOSPITAL, SMALL_HOSPITAL])("every condition of %s binds someone", (file) => {
  const kinds = finish(lintInSteps(engineOf(textOf(file)), MONDAY)).map(({ kind }) => kind);
  expect(kinds).not.toContain("nobody-eligible");
  expect(kinds).not.toContain("cancelled-condition");
});
