import { expect, test } from "vitest";
import { runCommand } from "../support/processes";
import { textOf } from "../support/policies";

async function printed(args, input) {
  const { stdout, stderr, code } = await runCommand([...args, "-", "--json"], { input });
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}
const converted = (kind, input, ...flags) => printed(["convert", "--from", kind, ...flags], input);

test.each([
  ["objects", "type,id\nchart,1"],
  ["assignments", "user,role\nbob,reader"],
  ["grants", "role,permission\nreader,wiki:read"],
  ["matrix", "role,wiki:read\nreader,x"],
  ["pairs", "bob wiki"],
  ["gcp", '{ "name": "roles/reader", "includedPermissions": ["wiki.pages.get"] }'],
  ["abac", textOf("tests/fixtures/library.abac")],
])("converted %s have no settings and no default flags", async (kind, input) => {
  expect(JSON.stringify(await converted(kind, input))).not.toMatch(/"settings"|"(disabled|everyone|delegable)":false/);
});

test("a staff list says who is enabled only where it has a cell for that", async () => {
  expect(await converted("users", "id,disabled,직급\nann,no,3\nbob,,\ncy,yes,", "--column", "직급=grade")).toEqual({
    format: 1,
    attributes: { user: { grade: "integer" } },
    users: [{ id: "ann", disabled: false, attributes: { grade: 3 } }, { id: "bob" }, { id: "cy", disabled: true }],
  });
});

test("a Keycloak user who is enabled is printed so", async () => {
  const realm = { realm: "ward", users: [{ username: "ann", enabled: true }] };
  expect(await converted("keycloak", JSON.stringify(realm))).toEqual({
    format: 1,
    users: [{ id: "ann", disabled: false }],
  });
});

test("a document comes out with no more and no less than it stated", async () => {
  const document = {
    format: 1,
    settings: { sessions: "optional" },
    attributes: { user: { grade: { type: "integer", dynamic: false }, team: "string" } },
    users: [{ id: "ann", disabled: false }],
    staticRoles: { a: { everyone: false, delegable: false }, b: {} },
    dynamicRoles: { hours: { schedule: { windows: [{ from: "09:00", until: "17:00" }] } } },
    constraints: { apart: { roles: ["a", "b"] } },
    tests: [{ user: "ann", operation: "read", object: { type: "wiki", id: "1" }, expect: "deny" }],
  };
  expect(await converted("document", JSON.stringify(document))).toEqual(document);
});

test("mined roles come with no settings", async () => {
  expect(Object.keys(await printed(["mine"], "bob wiki"))).toEqual(["format", "objectTypes", "users", "staticRoles"]);
});
