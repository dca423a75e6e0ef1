import { beforeAll, describe, expect, test } from "vitest";
import { describedApi } from "../support/api-description";
import { exampleOf } from "../support/api-examples";
import { hospitalServer } from "../support/hospital-server";
import { ask, HOSPITAL, SMALL_HOSPITAL, textOf } from "../support/policies";
import { API_KEY, load, restorerOf, managing, sql } from "../support/processes";
import { AUTHZEN_ROUTES, MANAGEMENT_ROUTES, MONITORING_ROUTES, SCOPES } from "../support/who-may";

const server = hospitalServer();
const api = managing(server);
const bearing = (token) => ({ Authorization: token && `Bearer ${token}` });
const eitherOf = (scopes) => scopes.split(" or ");
const newKey = async (scopes, more = {}) => (await api("POST", "/keys", { name: "A key", scopes, ...more })).json;

let described;
const tokenWithOnly = {};
const tokenWithAllBut = {};

beforeAll(async () => {
  described = await describedApi(server);
  for (const scope of SCOPES) {
    tokenWithOnly[scope] = (await newKey([scope])).token;
  }
  for (const scopes of new Set([...SCOPES, ...Object.values(MANAGEMENT_ROUTES)]))
    tokenWithAllBut[scopes] = (await newKey(SCOPES.filter((other) => !eitherOf(scopes).includes(other)))).token;
});

const rowsOf = (table, prefix = "") =>
  Object.entries(table).map(([name, scope]) => {
    const [method, path] = name.split(" ");
    return { method, path: prefix + path, scope };
  });
const OTHER_ROUTES = [...rowsOf(AUTHZEN_ROUTES), ...rowsOf(MONITORING_ROUTES)];

test("the description has just the routes of the table of who may do what, and states their scopes", () => {
  const stated = described.routes.map(({ name, security }) => [name, security]);
  const expected = Object.entries(MANAGEMENT_ROUTES).map(([name, scopes]) => [
    name,
    eitherOf(scopes).map((scope) => ({ apiKey: [scope] })),
  ]);
  expect(Object.fromEntries(stated)).toEqual(Object.fromEntries(expected));
});

test("the AuthZEN metadata has just the endpoints of that table", async () => {
  const { json } = await server.call("GET", "/.well-known/authzen-configuration");
  const endpoints = Object.entries(json).filter(([field]) => field.endsWith("_endpoint"));
  const names = endpoints.map(([, url]) => `POST ${new URL(url).pathname}`);
  expect(names.sort()).toEqual(Object.keys(AUTHZEN_ROUTES).sort());
});

test("every route refuses no key, a wrong key and a key with every scope but its own", async () => {
  for (const { method, path, scope } of [...rowsOf(MANAGEMENT_ROUTES, "/api/v1"), ...OTHER_ROUTES]) {
    const url = path.replace(/\{\w+\}/g, "x");
    const tokens = [undefined, `${API_KEY}x`, tokenWithAllBut[scope]];
    const replies = await Promise.all(tokens.map((token) => server.call(method, url, undefined, bearing(token))));
    const statuses = replies.map(({ status }) => status);
    expect.soft(statuses, `${method} ${path}`).toEqual([401, 401, 403]);
    expect(replies[0].headers.get("www-authenticate")).toMatch(/^Bearer/);
  }
});

test("decisions and metrics answer a key with their scope alone", async () => {
  for (const { method, path, scope } of OTHER_ROUTES) {
    const body = method === "POST" ? ask("mina", "read", "handbook") : undefined;
    const { status, text } = await server.call(method, path, body, bearing(tokenWithOnly[scope]));
    expect.soft(status, `${path} ${text}`).toBe(200);
  }
});

test("a key works until it is revoked or expires, and its secret is kept nowhere", async () => {
  const statusWith = async ({ token }) =>
    (await server.call("POST", "/access/v1/evaluation", ask("mina", "read", "handbook"), bearing(token))).status;
  const [revoked, expiring] = [
    await newKey(["decide"]),
    await newKey(["decide"], { expiresAt: "2999-01-01T00:00:00Z" }),
  ];
  expect([await statusWith(revoked), await statusWith(expiring)]).toEqual([200, 200]);
  await api("DELETE", `/keys/${revoked.id}`);
  expect(await statusWith(revoked)).toBe(401);
  const url = server.env.DATABASE_URL;
  await sql(url, `UPDATE "ApiKey" SET "expiresAt" = '2020-01-01' WHERE id = $1`, [expiring.id]);
  await expect.poll(() => statusWith(expiring), { timeout: 60_000 }).toBe(401);
  const kept = await sql(url, `SELECT k::text FROM "ApiKey" k UNION SELECT c::text FROM "LogChange" c`);
  expect(JSON.stringify(kept.rows) + server.output.stderr).not.toContain(revoked.token.slice(-20));
});

test("every route answers a key with its scope alone, as the OpenAPI description says", async () => {
  await server.decide(ask("mina", "read", "handbook"));
  const restore = restorerOf(textOf(SMALL_HOSPITAL));
  for (const route of described.routes) {
    await restore(server);
    const { url, body } = await exampleOf(api, route);
    const reply = await api(
      route.method,
      url,
      body,
      bearing(tokenWithOnly[eitherOf(MANAGEMENT_ROUTES[route.name]).at(-1)]),
    );
    expect.soft(reply.status, `${route.name} ${reply.text}`).toBe(route.successStatus);
    expect.soft(reply.headers.get("x-policy-revision"), route.name).toMatch(/^\d+$/);
    expect.soft(described.mismatchOf(route.name, reply), route.name).toBeNull();
  }
});

// An empty list fits any schema, so each of these also shows that its answer has something in it.
describe("the description also fits", () => {
  async function fitting(routeName, url = routeName.split(" ")[1], body = undefined, headers = {}) {
    const reply = await api(routeName.split(" ")[0], url, body, headers);
    expect.soft(described.mismatchOf(routeName, reply), `${routeName} at ${url}`).toBeNull();
    return reply.json;
  }
  const itemsOf = async (routeName, url = undefined) => (await fitting(routeName, url)).items;

  function expectFilled(answer, fields) {
    for (const field of fields) expect.soft(answer[field]?.length, field).toBeGreaterThan(0);
  }

  test("dry runs and commits with rows, guards, conflicts and failed tests", async () => {
    const small = (await api("GET", "/policy")).json;
    small.staticRoles.dispenser.members.push("dara");
    small.objectTypes.archive.guarded = {};
    small.objectTypes.handbook.guarded = { object: ["read"] };

    const larger = await fitting("PUT /policy", "/policy?dryRun=true", textOf(HOSPITAL));
    expectFilled(larger, ["gained", "changed"]);
    const worse = await fitting("PUT /policy", "/policy?dryRun=true", small);
    expectFilled(worse, ["lost", "liftedGuards", "addedGuards"]);
    expectFilled(worse, ["conflicts", "newConflicts", "failedTests", "brokenTests"]);
    const committed = await fitting("PUT /policy", "/policy?liftGuards=true", small);
    expectFilled(committed, ["liftedGuards", "conflicts", "failedTests"]);
  });

  test.each([SMALL_HOSPITAL, HOSPITAL])("the simulation of every test in %s", async (file) => {
    await load(server, textOf(file));
    const answers = [];
    for (const example of await itemsOf("GET /tests")) {
      const { user, userAttributes, operation, object, context, at, activeRoles } = example;
      const request = ask(user, operation, object.type, object.id, { context, at, activeRoles });
      request.subject.properties = userAttributes;
      request.resource.properties = object.attributes;
      answers.push(await fitting("POST /simulations", "/simulations", request));
    }
    const dynamicRoles = answers.flatMap(({ trace }) => trace.layers?.dynamic.roles ?? []);
    expect(answers.some(({ fixes }) => fixes?.length > 0)).toBe(true);
    expect(dynamicRoles.some(({ rule, schedule }) => rule && schedule)).toBe(true);
    expect(dynamicRoles.some(({ barredBy }) => barredBy)).toBe(true);
  });

  test.each([SMALL_HOSPITAL, HOSPITAL])("the document, lists, findings and holders of %s", async (file) => {
    await load(server, textOf(file));
    await fitting("GET /policy");
    const lists = ["users", "objects", "object-types", "attributes", "constraints", "delegations"];
    for (const list of [...lists, "findings", "conflicts", "test-results"])
      expect.soft(await itemsOf(`GET /${list}`), list).not.toEqual([]);
    for (const user of ["dara", "remy", "007"]) {
      await fitting("GET /users/{id}/roles", `/users/${user}/roles`);
      await fitting("GET /users/{id}/permissions", `/users/${user}/permissions`);
    }
    const holders = [];
    for (const roles of ["/static-roles", "/dynamic-roles", "/object-roles"])
      for (const { name } of await itemsOf(`GET ${roles}`))
        holders.push(...(await itemsOf(`GET ${roles}/{role}/holders`, `${roles}/${name}/holders`)));
    expect(holders.some(({ suspendedBy }) => suspendedBy?.length > 0)).toBe(true);
    expect(holders.some(({ barredBy }) => barredBy)).toBe(true);
  });

  test("a draft with a clash, its replay, and the logs", async () => {
    await server.decide(ask("mina", "read", "handbook"));
    await server.decide(ask("mina", "read", "invoice"));
    const { id } = (await api("POST", "/drafts", { name: "Without Mina" })).json;
    await api("PUT", `/users/mina?draft=${id}`, { disabled: true });
    expectFilled(await fitting("GET /drafts/{id}/replay", `/drafts/${id}/replay`), ["groups"]);
    expectFilled(await fitting("GET /decisions"), ["items"]);

    await api("PUT", "/users/mina", { name: "Mina Stein" });
    expectFilled(await fitting("GET /drafts/{id}", `/drafts/${id}`), ["changes", "clashes"]);

    const entries = await itemsOf("GET /history", "/history?limit=1000");
    const firstOfEachAction = new Map(entries.map(({ action, sequence }) => [action, sequence]));
    for (const sequence of firstOfEachAction.values())
      await fitting("GET /history/{sequence}/changes", `/history/${sequence}/changes?limit=1000`);
    expect([...firstOfEachAction.keys()]).toContain("policy.replace");

    const verification = await fitting("GET /verification", `/verification?head=${"f".repeat(64)}`);
    expect(verification.problem).toBeDefined();
  });

  test("problem documents", async () => {
    const member = "PUT /static-roles/{role}/members/{user}";
    const problems = [
      await fitting("GET /users", "/users?misspelt=true"),
      await fitting("GET /users", "/users", undefined, bearing(undefined)),
      await fitting("GET /users", "/users", undefined, bearing(tokenWithOnly.decide)),
      await fitting("GET /users/{id}", "/users/nobody"),
      await fitting(member, "/static-roles/dispenser/members/dara"),
      await fitting("PUT /policy", "/policy", { format: 1, objectTypes: { archive: { operations: ["purge"] } } }),
      await fitting("PUT /users/{id}", "/users/mina", {}, { "If-None-Match": "*" }),
      await fitting("PUT /policy", "/policy", "format: 1\nstaticRoles: { nurse: { rule: user.grade > } }"),
    ];
    expect(problems.map(({ status }) => status)).toEqual([400, 401, 403, 404, 409, 409, 412, 422]);
    expectFilled(Object.assign({}, ...problems), ["conflicts", "liftedGuards", "errors"]);
  });
});

test("cursors walk a list to its end", async () => {
  const ids = [];
  for (let cursor = ""; cursor !== undefined;) {
    const { json } = await api("GET", `/users?limit=3&cursor=${cursor}`);
    ids.push(...json.items.map(({ id }) => id));
    cursor = json.nextCursor;
  }
  expect(ids).toEqual(["007", "cleo", "dara", "gus", "mina", "noah", "paul", "remy"]);
});

test("a role's holders include those who hold it through a senior, and mark the suspended", async () => {
  const { items } = (await api("GET", "/static-roles/prescriber/holders")).json;
  expect(items.map(({ user, state }) => `${user} ${state}`)).toEqual(
    expect.arrayContaining(["dara held", "remy suspended"]),
  );
});

test("the last administrator stays", async () => {
  const { id } = (await api("GET", "/accounts")).json.items.find(({ role }) => role === "administrator");
  for (const [method, body] of [["DELETE"], ["PUT", { disabled: true }], ["PUT", { role: "auditor" }]])
    expect((await api(method, `/accounts/${id}`, body)).status).toBe(422);
});

test("metrics count decisions, and pages carry a content security policy", async () => {
  await server.decide(ask("gus", "read", "handbook"));
  expect((await server.call("GET", "/metrics")).text).toMatch(/decisions_total\{.*user_disabled.*\} 1/);
  const { headers } = await server.call("GET", "/sign-in");
  expect(headers.get("content-security-policy")).toMatch(/script-src [^;]*'nonce-/);
  expect(headers.get("content-security-policy")).toContain("frame-ancestors 'none'");
});
