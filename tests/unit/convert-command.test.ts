import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { textOf } from "../support/policies";
import { runCommand } from "../support/processes";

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

test("a saved mapping answers the next file's questions, and fits no other header", async () => {
  const folder = await mkdtemp(path.join(tmpdir(), "fa-rbac-mapping-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  const file = path.join(folder, "mapping.json");
  await converted("matrix", "role,wiki\nintern,R", "--mark", "R=read", "--save-mapping", file);
  const { staticRoles } = await converted("matrix", "role,wiki\nguest,R", "--mapping", file);
  expect(staticRoles).toEqual({ guest: { permissions: { wiki: ["read"] } } });
  const other = await runCommand(["convert", "--from", "matrix", "--mapping", file, "-"], {
    input: "role,pay\nguest,R",
  });
  expect([other.code, other.stderr]).toEqual([2, expect.stringContaining("does not have the header")]);
});
