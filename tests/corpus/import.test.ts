import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { reach } from "../../lib/base/collections";
import { listedPermissions } from "../../lib/policy/model";
import { corpusFile } from "../support/corpus";
import { allowedByCasbin, allowedIn, imported } from "../support/imports";
import { textOf } from "../support/policies";

const read = (...parts) => textOf(corpusFile(...parts));
const filesIn = (folder, ending) => readdirSync(corpusFile(folder)).filter((name) => name.endsWith(ending));

test.each([
  ["basic_model", "basic"],
  ["rbac_model", "rbac"],
  ["rbac_model_in_multi_line", "rbac"],
  ["rbac_model", "rbac_with_hierarchy"],
  ["rbac_model", "rbac_with_cycle"],
  ["rbac_with_resource_roles_model", "rbac_with_resource_roles"],
  ["rbac_with_domains_model", "rbac_with_domains"],
  ["rbac_with_domains_model", "rbac_with_hierarchy_with_domains"],
])("Casbin's %s with its %s policy decides as Casbin does", async (modelName, policyName) => {
  const [model, lines] = [read("casbin", `${modelName}.conf`), read("casbin", `${policyName}_policy.csv`)];
  const { policy } = await imported("casbin", [model, lines], { rolesAsUsers: true });
  const words = [...new Set(lines.split(/[\s,]+/).filter(Boolean))];
  for (const domain of modelName.includes("domains") ? ["domain1", "domain2"] : [undefined]) {
    const expected = await allowedByCasbin(model, lines, { users: words, objects: words, actions: words, domain });
    expect(expected).not.toEqual([]);
    expect(allowedIn(policy, { domain })).toEqual(expected);
  }
});

test.each([
  ["priority", "priority"],
  ["rbac_with_deny", "deny"],
])("Casbin's %s model is refused", async (name, construct) => {
  const { problems } = await imported("casbin", [
    read("casbin", `${name}_model.conf`),
    read("casbin", `${name}_policy.csv`),
  ]);
  expect(problems).toEqual([expect.stringContaining(`${construct} effect`)]);
});

test.each(filesIn("keycloak", ".json"))("the users of %s hold exactly their roles", async (file) => {
  const realm = JSON.parse(read("keycloak", file));
  const named = (names = [], clients = {}) => [
    ...names.map((name) => `${name} realm`),
    ...Object.entries(clients).flatMap(([client, roles]) => roles.map((name) => `${name} ${client}`)),
  ];
  const gives = new Map();
  for (const [type, roles] of Object.entries({ realm: realm.roles?.realm ?? [], ...realm.roles?.client }))
    for (const { name, composites } of roles)
      gives.set(`${name} ${type}`, named(composites?.realm, composites?.client));
  const addGroups = (groups = [], parent = "") => {
    for (const { name, realmRoles, clientRoles, subGroups } of groups) {
      gives.set(`${parent}/${name}`, [...named(realmRoles, clientRoles), parent].filter(Boolean));
      addGroups(subGroups, `${parent}/${name}`);
    }
  };
  addGroups(realm.groups);
  const expected = realm.users
    .filter(({ enabled }) => enabled)
    .flatMap(({ username, realmRoles, clientRoles, groups = [] }) =>
      [...reach([...named(realmRoles, clientRoles), ...groups], (held) => gives.get(held) ?? [])]
        .filter((held) => !held.startsWith("/"))
        .map((held) => `${username.toLowerCase()} ${held}`),
    );
  const { policy } = await imported("keycloak", read("keycloak", file));
  expect(policy.user.size).toBe(realm.users.length);
  expect(allowedIn(policy)).toEqual(expected.sort());
});

test("all Google Cloud roles import", async () => {
  const { policy, leftOut } = await imported(undefined, read("gcp", "roles.jsonl"));
  const permissions = [...policy.objectType.values()].flatMap(({ operations }) => operations);
  const grants = [...policy.role.values()].flatMap((role) => listedPermissions(policy, role));
  expect([policy.role.size, permissions.length, grants.length, leftOut]).toEqual([2461, 13_790, 165_179, []]);
});

test.each(["hc.txt", "domino.txt", "fire1.txt"])("the pairs of %s are all that is allowed", async (file) => {
  const text = read("hp-role-mining", file);
  const pairs = text
    .trim()
    .split("\n")
    .map((line) => line.trim().replace(/\s+/, " access "));
  expect(allowedIn((await imported(undefined, text)).policy)).toEqual(pairs.sort());
});
