import { expect, test } from "vitest";
import { documentOf } from "../../lib/policy/document/write";
import { hospitalServer } from "../support/hospital-server";
import { ask, engineOf, HOSPITAL, SMALL_HOSPITAL, textOf } from "../support/policies";
import { load, managing, runCommand, sql } from "../support/processes";
import { seeded } from "../support/random";
import { randomDocument } from "../support/random-policy";

const server = hospitalServer();
const api = managing(server);
const stored = async () => (await api("GET", "/policy")).json;
const asWritten = (document) => JSON.parse(JSON.stringify(documentOf(engineOf(document).policy)));
const verify = async () => (await api("GET", "/verification")).json;

test("the tables give back each policy that replaces another", async () => {
  const extremes = {
    format: 1,
    attributes: { user: { n: "number", i: "integer", t: "timestamp", l: "list", s: "string" } },
    users: [
      { id: `'"\\{}%_`, attributes: { n: 1e-7, i: 2 ** 53 - 1, t: "0001-01-01T00:00:00Z", l: ["NULL", ""], s: "" } },
    ],
    staticRoles: {
      ["__proto__"]: {
        members: [{ user: `'"\\{}%_`, from: "0001-01-01T00:00:00Z", until: "9999-12-31T23:59:59.999Z" }],
      },
    },
  };
  const random = Array.from({ length: 25 }, (_, seed) => randomDocument(seeded(seed)));
  for (const document of [textOf(HOSPITAL), ...random, extremes]) {
    await load(server, document);
    expect(await stored()).toEqual(asWritten(document));
    expect(await verify()).toMatchObject({ ok: true });
  }
  const exported = await runCommand(["export", "--json"], { env: server.env });
  expect(JSON.parse(exported.stdout)).toEqual(asWritten(extremes));
});

test("the store is relational, with foreign keys", async () => {
  const url = server.env.DATABASE_URL;
  expect((await sql(url, `SELECT count(*)::int FROM "User"`)).rows).toEqual([{ count: 8 }]);
  await expect(sql(url, `UPDATE "Member" SET "userId" = 'nobody' WHERE "userId" = 'remy'`)).rejects.toThrow(
    /foreign key/,
  );
});

test("an export, imported again, makes no revision", async () => {
  const { text, headers } = await api("GET", "/policy", undefined, { Accept: "application/yaml" });
  expect(text).toMatch(/^format: 1/);
  expect(await load(server, text)).toMatchObject({ revision: Number(headers.get("x-policy-revision")), changes: {} });
});

test.each([
  ["broken JSON", '{"format": 1,', 400],
  ["broken YAML", "format: [1", 400],
  ["nothing", "", 400],
  ["an unknown key", "format: 1\nuser: []", 422],
  ["a cycle", "format: 1\nstaticRoles: { a: { inherits: [b] }, b: { inherits: [a] } }", 422],
  ["a NUL", '{"format": 1, "users": [{"id": "a\\u0000"}]}', 422],
])("%s is refused, and changes nothing", async (_, body, status) => {
  const before = await stored();
  const reply = await api("PUT", "/policy", body);
  expect([reply.status, reply.headers.get("content-type")]).toEqual([status, "application/problem+json"]);
  expect(await stored()).toEqual(before);
});

test("an error gives its place and the nearest name", async () => {
  const { json } = await api(
    "PUT",
    "/policy",
    textOf(SMALL_HOSPITAL).replace("inherits: [nurse]", "inherits: [nurze]"),
  );
  expect(json.errors).toMatchObject([{ line: 55, column: 16, message: expect.stringMatching(/"nurse"/) }]);
});

test("lifting a guard is previewed freely, and stored only when confirmed", async () => {
  const opened = textOf(SMALL_HOSPITAL).replace(", guarded: { dynamic: [purge] }", "");
  const purge = ask("cleo", "purge", "archive");
  expect((await api("PUT", "/policy?dryRun=true", opened)).json).toMatchObject({
    gained: [{ user: "cleo", type: "archive", operation: "purge" }],
    liftedGuards: [{ type: "archive", operation: "purge" }],
    brokenTests: ["a guard with no role denies everyone"],
  });
  expect((await api("PUT", "/policy", opened)).status).toBe(409);
  expect((await api("PUT", "/policy?liftGuards=true&dryrun=true", opened)).status).toBe(400);
  expect((await server.decide(purge)).decision).toBe(false);
  await load(server, opened);
  expect(await server.decide(purge)).toEqual({ decision: true });
});

test("deleting the last role that guards a permission leaves it closed", async () => {
  for (const role of ["remote-approval", "office-approval"]) await api("DELETE", `/dynamic-roles/${role}`);
  const request = ask("dara", "approve", "invoice", "inv-1", { context: { ip: "10.0.0.1" } });
  expect(await server.decide(request)).toEqual({ decision: false, context: { reason: "no_dynamic_role" } });
});

test("members are assigned, re-timed and revoked", async () => {
  const [route, read] = ["/static-roles/invoice-clerk/members/007", ask("007", "read", "invoice")];
  const isAllowed = async () => (await server.decide(read)).decision;
  const { status, headers } = await api("PUT", route);
  expect([status, await isAllowed()]).toEqual([200, true]);
  await api("PUT", route, { until: "2020-01-01T00:00:00Z" });
  expect(await isAllowed()).toBe(false);
  const revisions = [await api("DELETE", route), await api("DELETE", route)].map(({ json }) => json.revision);
  expect(revisions).toEqual(Array(2).fill(Number(headers.get("x-policy-revision")) + 2));
  expect((await api("PUT", route, { until: "soon" })).status).toBe(422);
  expect((await api("PUT", route, "{")).status).toBe(400);
  expect((await api("PUT", "/static-roles/nurze/members/007")).status).toBe(404);
  expect((await api("DELETE", "/static-roles/nurse/members/7")).status).toBe(404);
});

test("an assignment or a delegation that would conflict is refused, with the path to each role", async () => {
  const { status, json } = await api("PUT", "/static-roles/dispenser/members/dara");
  expect(status).toBe(409);
  expect(json.detail).toMatch(/doctor → prescriber.*prescribe-or-dispense/);
  await api("PUT", "/static-roles/dispenser", { rule: 'user.position == "pharmacist"', delegable: true });
  const lent = await api("PUT", "/delegations/dispenser/paul/dara", { until: "2999-01-01T00:00:00Z" });
  expect(lent.status).toBe(409);
});

test("of two simultaneous assignments of exclusive roles, one succeeds", async () => {
  for (const user of ["mina", "noah", "cleo", "007"]) {
    const assign = (role) => api("PUT", `/static-roles/${role}/members/${user}`);
    const replies = await Promise.all([assign("prescriber"), assign("dispenser")]);
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 409]);
  }
});

test("a change of attributes is never refused, and suspends the roles that conflict", async () => {
  await api("PUT", "/static-roles/prescriber/members/mina");
  expect((await api("PUT", "/users/mina", { attributes: { position: "pharmacist" } })).status).toBe(200);
  expect((await server.decide(ask("mina", "write", "prescription"))).decision).toBe(false);
  expect((await api("GET", "/conflicts")).json.items.map(({ user }) => user)).toEqual(["mina", "remy"]);
});

test("If-Match keeps one writer from overwriting another", async () => {
  for (const route of ["/users/mina", "/policy"]) {
    const { json, headers } = await api("GET", route);
    await api("PUT", "/users/mina", { name: route });
    expect((await api("PUT", route, json, { "If-Match": headers.get("etag") })).status).toBe(412);
  }
});

test("a rename carries members, sessions and rules along", async () => {
  const { id } = (await api("POST", "/sessions", { user: "cleo", roles: ["invoice-clerk"] })).json;
  const rename = async (route, name) =>
    (await api("PUT", `${route}?renameTo=${encodeURIComponent(name)}`, (await api("GET", route)).json)).status;
  expect(await rename("/static-roles/invoice-clerk", "경리/a")).toBe(200);
  expect(await rename("/users/cleo", "c.marsh")).toBe(200);
  expect(await rename("/attributes/user/position", "job")).toBe(200);
  expect((await api("GET", "/static-roles/staff")).json.rule).toBe("has(user.job)");
  expect((await server.decide(ask("c.marsh", "create", "invoice", "1", { context: { session: id } }))).decision).toBe(
    true,
  );
  expect(await verify()).toMatchObject({ ok: true });
});

test("a draft changes nothing until it is published, and clashes if the policy moves underneath", async () => {
  const newDraft = async () => (await api("POST", "/drafts", { name: "Rename Mina" })).json.id;
  const [first, second] = [await newDraft(), await newDraft()];
  for (const draft of [first, second]) await api("PUT", `/users/mina?draft=${draft}`, { name: draft });
  expect((await api("GET", "/users/mina")).json.name).toBe("Mina Park");
  expect((await api("POST", `/drafts/${first}/publication?note=Agreed`)).status).toBe(200);
  expect((await api("POST", `/drafts/${second}/publication`)).status).toBe(409);
  expect((await api("GET", "/users/mina")).json.name).toBe(first);
  expect((await api("GET", `/drafts/${second}`)).json.clashes).toHaveLength(1);
});

test("logged decisions are replayed against a draft", async () => {
  const { id } = (await api("POST", "/drafts", { name: "No approvers" })).json;
  for (const user of ["dara", "dara", "paul"]) await server.decide(ask(user, "read", "invoice", "replayed"));
  await api("DELETE", `/static-roles/invoice-approver/members/dara?draft=${id}`);
  const { groups } = (await api("GET", `/drafts/${id}/replay`)).json;
  expect(groups.filter(({ objectId }) => objectId === "replayed")).toMatchObject([
    { user: "dara", requests: 2, reason: "no_static_role" },
  ]);
});

test("the decision log records the active roles, until it is turned off", async () => {
  const latest = async () => (await api("GET", "/decisions?limit=1")).json.items[0];
  await server.decide(ask("noah", "read", "handbook"));
  const entry = await latest();
  expect(entry).toMatchObject({ decision: true, activeRoles: expect.arrayContaining(["charge-nurse"]) });
  await api("PUT", "/decision-log", { enabled: false, retentionDays: 1 });
  await server.decide(ask("noah", "read", "handbook"));
  expect(await latest()).toEqual(entry);
});
