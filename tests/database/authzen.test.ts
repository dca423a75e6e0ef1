import { expect, test } from "vitest";
import { hospitalServer } from "../support/hospital-server";
import { ask } from "../support/policies";
import { load, managing } from "../support/processes";
import { seeded } from "../support/random";
import { randomDocument, randomRequest, TYPES, USERS } from "../support/random-policy";

const server = hospitalServer();
const post = (route, ...rest) => server.call("POST", `/access/v1/${route}`, ...rest);
const READ = ask("mina", "read", "handbook");

test("an answer is the decision and no more, with the request's id and the revision", async () => {
  const { text, headers } = await post("evaluation", { ...READ, unknown: 1 }, { "X-Request-ID": "r-1" });
  expect([text, headers.get("x-request-id")]).toEqual(['{"decision":true}', "r-1"]);
  expect(headers.get("x-policy-revision")).toMatch(/^\d+$/);
  expect(await post("evaluation", ask("nobody", "read", "handbook"))).toMatchObject({
    status: 200,
    text: '{"decision":false}',
  });
  expect((await post("evaluation?explain=trace", READ)).json.context).toHaveProperty("trace");
});

test("a caller can choose neither the instant nor the roles", async () => {
  expect((await server.decide({ ...ask("007", "read", "handbook"), at: "2026-03-02T15:00:00Z" })).decision).toBe(false);
  const chosen = { ...ask("cleo", "create", "invoice"), activeRoles: ["invoice-clerk"] };
  expect((await server.decide(chosen)).decision).toBe(false);
});

test.each([
  ["no subject", { ...READ, subject: undefined }],
  ["no subject type", { ...READ, subject: { id: "mina" } }],
  ["a numeric action", { ...READ, action: { name: 1 } }],
  ["no resource id", { ...READ, resource: { type: "handbook" } }],
  ["a list for a context", { ...READ, context: [] }],
  ["a list", "[]"],
  ["broken JSON", "{"],
  ["no body", undefined],
])("a request with %s is 400", async (_, body) => {
  for (const route of ["evaluation", "evaluations"]) expect((await post(route, body)).status).toBe(400);
});

test("the media type, the size and the least revision are checked", async () => {
  const statusWith = async (headers, body = READ) => (await post("evaluation", body, headers)).status;
  expect(await statusWith({ "Content-Type": "text/plain" })).toBe(400);
  expect(await statusWith({ "Content-Type": "Application/JSON; charset=utf-8" })).toBe(200);
  expect(await statusWith({}, { ...READ, context: { padding: "x".repeat(1_100_000) } })).toBe(413);
  expect(await statusWith({ "X-Min-Revision": "1" })).toBe(200);
  expect(await statusWith({ "X-Min-Revision": "999999" })).toBe(503);
});

test.each([
  ["execute_all", [true, false, true]],
  ["deny_on_first_deny", [true, false]],
  ["permit_on_first_permit", [true]],
])("a batch with %s", async (semantic, decisions) => {
  const evaluations = [{}, { subject: { type: "user", id: "gus" } }, {}];
  const { json } = await post("evaluations", { ...READ, evaluations, options: { evaluations_semantic: semantic } });
  expect(json).toEqual({ evaluations: decisions.map((decision) => ({ decision })) });
});

test("a faulty item is denied alone, and a batch with no items is one evaluation", async () => {
  const { json } = await post("evaluations", { ...READ, evaluations: [{ resource: { id: "1" } }, {}] });
  expect(json.evaluations).toEqual([{ decision: false, context: { error: expect.anything() } }, { decision: true }]);
  expect((await post("evaluations", { ...READ, evaluations: [] })).json).toEqual({ decision: true });
});

test("an item that drops the default's session has none", async () => {
  const { id } = (await managing(server)("POST", "/sessions", { user: "mina", roles: ["nurse"] })).json;
  const batch = { ...READ, context: { session: id }, evaluations: [{}, { context: {} }] };
  expect((await post("evaluations?explain=reason", batch)).json.evaluations).toEqual([
    { decision: true },
    { decision: false, context: { reason: "no_session" } },
  ]);
});

test("a search pages to its end, and a later page may omit the limit", async () => {
  const pages = [];
  for (let page = { limit: 4 }; page.token !== "";) {
    const { json } = await post("search/subject", { ...READ, subject: { type: "user" }, page });
    pages.push(json.results.map(({ id }) => id));
    page = { token: json.page.next_token };
  }
  expect(pages).toEqual([
    ["cleo", "dara", "mina", "noah"],
    ["paul", "remy"],
  ]);
  expect((await post("search/subject", { ...READ, page: { token: "made up" } })).status).toBe(400);
  expect((await post("search/resource", { ...READ, resource: { type: "unknown" } })).json).toEqual({ results: [] });
});

test("on random policies, each search gives what single evaluations allow", async () => {
  let found = 0;
  for (let seed = 1; seed <= 12; seed++) {
    const random = seeded(seed);
    // Schedules are left out, since each call reads the server's clock anew.
    const document = randomDocument(random);
    for (const role of Object.values({ ...document.dynamicRoles })) delete role.schedule;
    await load(server, document);
    for (const { request } of random.times(6, () => randomRequest(random, { valid: true }))) {
      const { type } = request.resource;
      const candidates = {
        subject: USERS.map((id) => ({ type: "user", id })),
        resource: document.objects.filter((object) => object.type === type).map(({ id }) => ({ type, id })),
        action: TYPES[type].map((name) => ({ name })),
      };
      for (const [searched, all] of Object.entries(candidates)) {
        const decide = (candidate) => server.decide({ ...request, [searched]: { ...request[searched], ...candidate } });
        const answers = await Promise.all(all.map(decide));
        const { results } = (await post(`search/${searched}`, request)).json;
        expect(new Set(results), `${seed} ${searched}`).toEqual(new Set(all.filter((_, at) => answers[at].decision)));
        found += results.length;
      }
    }
  }
  expect(found).toBeGreaterThan(30);
});

test("the metadata needs no key, and its endpoints answer", async () => {
  const { json } = await server.call("GET", "/.well-known/authzen-configuration", undefined, {
    Authorization: undefined,
  });
  const { policy_decision_point: origin, ...endpoints } = json;
  expect([origin, Object.keys(endpoints).length]).toEqual([server.origin, 5]);
  for (const url of Object.values(endpoints))
    expect((await server.call("POST", new URL(url).pathname, READ)).status).toBe(200);
});

test("the fixture of the certification scenario gets its required decisions and search results", async () => {
  await load(server, {
    format: 1,
    attributes: {
      user: { role: { type: "string", dynamic: true } },
      object: { status: "string" },
      action: { soft: "boolean" },
    },
    objectTypes: { record: { operations: ["read", "write", "delete"] } },
    users: [{ id: "alice" }, { id: "bob", attributes: { role: "admin" } }],
    objects: ["active", "archived"].map((status, at) => ({
      type: "record",
      id: `record-${at + 1}`,
      attributes: { status },
    })),
    staticRoles: { all: { everyone: true, permissions: { record: ["*"] } } },
    dynamicRoles: { gentle: { everyone: true, rule: "action.soft", permissions: { record: ["delete"] } } },
    objectRoles: {
      current: { members: ["alice"], rule: 'object.status == "active"', permissions: { record: ["write"] } },
      past: {
        everyone: true,
        rule: 'user.role == "admin" && object.status == "archived"',
        permissions: { record: ["write"] },
      },
    },
  });
  const on = (user, operation, record, properties = {}) => {
    const request = ask(user, operation, "record", `record-${record}`, { context: { time: "noon" } });
    for (const part in properties) request[part].properties = properties[part];
    return request;
  };
  const archived = { subject: { role: "admin" }, resource: { status: "archived" } };
  const required = [
    [on("alice", "read", 1, { subject: { role: "manager", department: "Sales" } }), true],
    [on("alice", "write", 1), true],
    [on("bob", "read", 1), true],
    [on("bob", "write", 1), false],
    [on("alice", "write", 1, { resource: archived.resource }), false],
    [on("bob", "write", 2, archived), true],
    ...[true, false].map((soft) => [on("alice", "delete", 1, { action: { soft } }), soft]),
  ];
  for (const [request, decision] of required) expect((await post("evaluation", request)).json).toEqual({ decision });
  expect((await post("evaluations", { evaluations: required.map(([request]) => request) })).json).toEqual({
    evaluations: required.map(([, decision]) => ({ decision })),
  });
  const found = async (searched, request, blank) =>
    (await post(`search/${searched}`, { ...request, [searched]: blank })).json.results?.map(
      ({ id, name }) => id ?? name,
    );
  const admin = on("bob", "write", 2, archived);
  expect(await found("subject", on("alice", "read", 1), { type: "user" })).toEqual(["alice", "bob"]);
  expect(await found("subject", admin, { type: "user" })).toEqual(["bob"]);
  expect(await found("subject", admin, { type: "spaceship" })).toEqual([]);
  expect(await found("resource", admin, { type: "record" })).toEqual(["record-2"]);
  expect(await found("action", admin, undefined)).toEqual(["read", "write"]);
  expect(await found("action", on("nobody", "read", 1), undefined)).toEqual([]);
  for (const searched of ["subject", "resource", "action"]) {
    const vague = { ...admin, subject: { type: "user" }, resource: { type: "record" } };
    expect((await post(`search/${searched}`, vague)).status).toBe(400);
  }
});
