import Ajv from "ajv/dist/2020";
import { expect, test } from "vitest";
import { scopeOf } from "../../lib/api/management/route";
import { ROUTES } from "../../lib/api/management/routes";
import { hospitalServer } from "../support/hospital-server";
import { ask, SMALL_HOSPITAL, textOf } from "../support/policies";
import { API_KEY, load, managing, sql } from "../support/processes";

const server = hospitalServer();
const api = managing(server);
const bearing = (token) => ({ Authorization: token && `Bearer ${token}` });
const newKey = async (scopes, more = {}) => (await api("POST", "/keys", { name: "A key", scopes, ...more })).json;

const GUARDED = [
  ...ROUTES.map((route) => [route.method, `/api/v1${route.path.replace(/\{\w+\}/g, "x")}`, scopeOf(route)]),
  ...["evaluation", "evaluations", "search/subject", "search/resource", "search/action"].map((name) => [
    "POST",
    `/access/v1/${name}`,
    "decide",
  ]),
  ["GET", "/metrics", "read"],
];

test("every route refuses no key, a wrong key and too small a scope", async () => {
  const tooSmall = { decide: ["read"], read: ["decide"], administer: ["decide", "read"] };
  for (const scope in tooSmall) tooSmall[scope] = (await newKey(tooSmall[scope])).token;
  for (const [method, path, scope] of GUARDED) {
    const replies = await Promise.all(
      [undefined, `${API_KEY}x`, tooSmall[scope]].map((token) => server.call(method, path, undefined, bearing(token))),
    );
    expect(
      replies.map(({ status }) => status),
      `${method} ${path}`,
    ).toEqual([401, 401, 403]);
    expect(replies[0].headers.get("www-authenticate")).toMatch(/^Bearer/);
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

/** A real call of a route, on things that exist: its path's values, and a body. */
async function exampleOf({ method, path, takes }) {
  const made = async (route, body) => (await api("POST", route, body)).json.id;
  const account = () => ({ email: `${crypto.randomUUID()}@example.org`, role: "analyst", password: "long enough" });
  const session = { user: "cleo", roles: ["invoice-clerk"] };
  async function draft() {
    const id = await made("/drafts", { name: "A draft" });
    await api("PUT", `/users/new?draft=${id}`, {});
    return id;
  }
  const resource = path.split("/")[1];
  const [values, body] = (await {
    policy: () => [[], textOf(SMALL_HOSPITAL)],
    users: () => [["mina"]],
    objects: () => [["chart", "onc-1"]],
    "object-types": () => [[method === "DELETE" ? "handbook" : "chart", "read"]],
    attributes: async () => (await api("PUT", "/attributes/user/spare", { type: "ip" }), [["user", "spare"]]),
    "static-roles": () => [["invoice-clerk", "cleo"]],
    "dynamic-roles": () => [["saturday-night", "mina"]],
    "object-roles": async () => (await api("PUT", "/object-roles/own-ward/members/mina"), [["own-ward", "mina"]]),
    constraints: () => [["raise-or-approve"]],
    delegations: () => [["charge-nurse", "noah", "mina"], { until: "2999-01-01T00:00:00Z" }],
    tests: () => [["until its end"]],
    sessions: async () => [[await made("/sessions", session), "staff"], method === "POST" ? session : { roles: [] }],
    drafts: async () => [[await draft()], { name: "Another" }],
    accounts: async () => [[await made("/accounts", account())], method === "POST" ? account() : { disabled: true }],
    keys: async () => [[(await newKey(["read"])).id], { name: "Another", scopes: ["read"] }],
    history: () => [["2"]],
    revisions: async () => [[(await api("PUT", "/users/new", {})).json.revision]],
    simulations: () => [[], ask("mina", "write", "chart", "onc-1")],
    "decision-log": () => [[], { enabled: true, retentionDays: 7 }],
  }[resource]?.()) ?? [[]];
  const url = path.replace(/\{\w+\}/g, () => encodeURIComponent(values.shift()));
  return [url, takes && (body ?? (await api("GET", url)).json)];
}

test("every route answers as the OpenAPI description says", async () => {
  const description = (await api("GET", "/openapi.json")).json;
  const ajv = new Ajv({ strict: false, validateFormats: false });
  await server.decide(ask("mina", "read", "handbook"));
  for (const route of ROUTES) {
    await load(server, textOf(SMALL_HOSPITAL));
    const [url, body] = await exampleOf(route);
    const { status, json, text, headers } = await api(route.method, url, body);
    const name = `${route.method} ${url}`;
    expect.soft(status, `${name} ${text}`).toBe(route.status ?? 200);
    expect(headers.get("x-policy-revision"), name).toMatch(/^\d+$/);
    const { responses } = description.paths[route.path][route.method.toLowerCase()];
    const { schema } = responses[route.status ?? 200].content["application/json"];
    expect.soft(ajv.validate(schema, json) ? null : ajv.errorsText(), name).toBeNull();
  }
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
