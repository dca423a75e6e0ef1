import { afterAll, beforeAll, expect, test } from "vitest";
import { corpusJson } from "../support/corpus";
import { load, managing, startServer } from "../support/processes";

const cases = corpusJson("fortress", "cases.json");
let server, api;

beforeAll(async () => {
  server = await startServer();
  api = managing(server);
  const juniorsOf = (name) => cases.inherits.filter(({ role }) => role === name).map(({ inherits }) => inherits);
  const constraintsOf = (sets, scope) =>
    sets.map(({ name, cardinality, members }) => [name, { roles: members, max: cardinality - 1, scope }]);
  await load(server, {
    format: 1,
    staticRoles: Object.fromEntries(cases.roles.map((name) => [name, { inherits: juniorsOf(name) }])),
    constraints: Object.fromEntries([
      ...constraintsOf(cases.ssd_sets, "assignment"),
      ...constraintsOf(cases.dsd_sets, "session"),
    ]),
  });
});
afterAll(() => server.stop());

async function userWith(roles) {
  const user = crypto.randomUUID();
  await api("PUT", `/users/${user}`, {});
  for (const role of roles) expect((await api("PUT", `/static-roles/${role}/members/${user}`)).status).toBe(200);
  return user;
}

async function firstRefusedStep(roles, routeFor) {
  for (const [index, role] of roles.entries()) if ((await api("PUT", routeFor(role))).status === 409) return index + 1;
  return null;
}

test.each(cases.authorized_roles_cases)("$user holds the authorized roles", async ({ assigned, authorized }) => {
  const { items } = (await api("GET", `/users/${await userWith(assigned)}/roles`)).json;
  expect(items.map(({ name, state }) => [name, state])).toEqual(authorized.sort().map((name) => [name, "held"]));
});

test.each(cases.ssd_assign_cases)("$table: assigning to $user", async ({ roles, first_refused_step: step }) => {
  const user = await userWith([]);
  expect(await firstRefusedStep(roles, (role) => `/static-roles/${role}/members/${user}`)).toBe(step);
});

test.each(cases.dsd_activate_cases)("$table: activating for $user", async ({ roles, first_refused_step: step }) => {
  const { id } = (await api("POST", "/sessions", { user: await userWith(roles), roles: [] })).json;
  expect(await firstRefusedStep(roles, (role) => `/sessions/${id}/roles/${role}`)).toBe(step);
});

test.each(cases.dsd_create_session_cases)(
  "$table: the most roles of $user",
  async ({ assigned, active_role_count }) => {
    const user = await userWith(assigned);
    const subsets = assigned.reduce((sets, role) => [...sets, ...sets.map((set) => [...set, role])], [[]]);
    const replies = await Promise.all(subsets.map((roles) => api("POST", "/sessions", { user, roles })));
    const sizes = subsets.filter((_, index) => replies[index].status === 201).map(({ length }) => length);
    expect(Math.max(...sizes)).toBe(active_role_count);
  },
);
