import { request } from "node:http";
import { expect, test } from "vitest";
import { signedIn } from "../support/console-client";
import {
  assign,
  evaluate,
  eventually,
  mayOrder,
  ordering,
  readiness,
  revoke,
  serverWith,
  shopServer,
} from "../support/fault-scenes";
import { ADMIN, API_KEY, managing, scratchFolder, startServer } from "../support/processes";
import { consolePidOf, freeze, isAlive, metricOf } from "../support/stalls";

test("killing the console process under load fails no decision, and it comes back", async () => {
  const server = await shopServer();
  await assign(server, "u1");
  const browser = await signedIn(server);
  const answers = new Set();
  let isOver = false;
  const asking = Array.from({ length: 4 }, async () => {
    while (!isOver) answers.add((await evaluate(server, ordering("u1"))).text);
  });

  let pid = await consolePidOf(server);
  for (const signal of ["SIGKILL", "SIGTERM"]) {
    process.kill(pid, signal);
    pid = await consolePidOf(server, pid);
    expect((await browser.page("/users")).status).toBe(200);
  }
  isOver = true;
  await Promise.all(asking);
  expect([...answers]).toEqual(['{"decision":true}']);
  expect(await metricOf(server, "console_restarts_total")).toBe(2);
  expect((await revoke(server, "u1")).status).toBe(200);
  expect(await mayOrder(server, "u1")).toBe(false);
});

test("while the console process is stuck, decisions go on, and keys, accounts and sessions end", async () => {
  const server = await shopServer();
  const manage = managing(server);
  await assign(server, "u1");
  const key = (await manage("POST", "/keys", { name: "Old", scopes: ["decide", "read"] })).json;
  const withKey = { Authorization: `Bearer ${key.token}` };
  const account = { email: "leaver@example.org", password: ADMIN.password, role: "auditor" };
  const accountId = (await manage("POST", "/accounts", account)).json.id;
  const pid = await consolePidOf(server);
  freeze(pid);
  const stuck = manage("GET", "/users");

  expect([await mayOrder(server, "u1", withKey), await readiness(server)]).toEqual([true, 200]);
  const session = (await manage("POST", "/sessions", { user: "u1", roles: ["buyer"] })).json.id;
  expect((await evaluate(server, ordering("u1", { session }))).json.decision).toBe(true);
  expect((await manage("DELETE", `/sessions/${session}`)).status).toBe(200);
  expect((await evaluate(server, ordering("u1", { session }))).json.decision).toBe(false);
  expect((await manage("PUT", `/accounts/${accountId}`, { disabled: true })).status).toBe(200);
  expect((await manage("DELETE", `/keys/${key.id}`)).status).toBe(200);
  expect((await evaluate(server, ordering("u1"), withKey)).status).toBe(401);
  expect((await manage("GET", "/users", undefined, withKey)).status).toBe(401);

  process.kill(pid, "SIGKILL");
  expect((await stuck).json).toMatchObject({ status: 503, detail: expect.stringContaining("whole or not at all") });
});

test("what the console process writes is in force before its answer leaves", async () => {
  const server = await shopServer();
  const browser = await signedIn(server);
  for (let round = 0; round < 10; round++) {
    await assign(server, "u1");
    expect(await mayOrder(server, "u1")).toBe(true);
    const session = (await managing(server)("POST", "/sessions", { user: "u1", roles: ["buyer"] })).json.id;
    const { id, token } = (await managing(server)("POST", "/keys", { name: "New", scopes: ["decide"] })).json;
    const decide = () => evaluate(server, ordering("u1", { session }), { Authorization: `Bearer ${token}` });
    expect((await decide()).json).toEqual({ decision: true });
    await browser.action("endSession", session);
    expect((await decide()).json).toEqual({ decision: false });
    await browser.action("revokeKey", id);
    expect((await decide()).status).toBe(401);
    await browser.confirmed("/edit", { action: "delete", kind: "membership", keys: [["static", "buyer", "u1"]] });
    expect(await mayOrder(server, "u1")).toBe(false);
  }
});

test.each(["SIGKILL", "SIGTERM"])("the console process does not outlive a front that gets %s", async (signal) => {
  const server = await startServer();
  const pid = await consolePidOf(server);
  // The streams close only when both processes have let go of them.
  await server.stop(signal);
  await eventually(() => expect(isAlive(pid)).toBe(false));
});

test("a client cannot say who it is, or where it comes from, in the front's own headers", async () => {
  const server = await serverWith();
  const key = (await managing(server)("POST", "/keys", { name: "Reader", scopes: ["read"] })).json;
  const principal = JSON.stringify({ kind: "key", label: "Forged", permissions: ["credentials.write"] });
  const forged = { "x-fa-rbac-principal": encodeURIComponent(principal), "x-fa-rbac-secret": "guess" };
  const create = (Authorization) =>
    managing(server)("POST", "/keys", { name: "Mine", scopes: ["read"] }, { ...forged, Authorization });
  expect((await create(undefined)).status).toBe(401);
  expect((await create(`Bearer ${key.token}`)).status).toBe(403);
});

test("every route has a body limit, which is checked before the body is read", async () => {
  const server = await serverWith();
  /** It sends no more than `sent`, and never ends its body. */
  const statusOf = (method, path, headers, sent = "") =>
    new Promise((resolve) => {
      const asked = request(server.origin + path, {
        method,
        headers: { Authorization: `Bearer ${API_KEY}`, ...headers },
      });
      asked.on("error", () => {}).on("response", ({ statusCode }) => resolve(statusCode) ?? asked.destroy());
      asked.flushHeaders();
      asked.write(sent);
    });
  for (const [method, path, limit] of [
    ["POST", "/api/auth/callback/credentials", 64 * 1024],
    ["POST", "/sign-in", 2 ** 20],
    ["POST", "/api/console/publish", 2 ** 20],
    ["POST", "/no/such/page", 2 ** 20],
    ["DELETE", "/api/v1/users/ann", 2 ** 20],
    ["POST", "/api/v1/sessions", 2 ** 20],
    ["POST", "/api/console/import", 100 * 2 ** 20],
  ])
    expect([path, await statusOf(method, path, { "Content-Length": limit + 1 })]).toEqual([path, 413]);

  const unannounced = { "Transfer-Encoding": "chunked", "Content-Type": "application/x-www-form-urlencoded" };
  expect(await statusOf("POST", "/api/auth/callback/credentials", unannounced, "a".repeat(70_000))).toBe(413);
  // Whoever may not send a large file is refused before it is read.
  expect(await statusOf("POST", "/api/console/import", { "Content-Length": 50 * 2 ** 20 }, "a")).toBe(401);
  await signedIn(server);
});

test("a server that only decides follows the policy and the keys, and has no console", async () => {
  const full = await shopServer();
  const sidecar = await serverWith({ ...full.env, FA_RBAC_DATA_DIR: scratchFolder() }, ["--decisions-only"]);
  const { revision } = (await assign(full, "u1")).json;
  expect(await mayOrder(sidecar, "u1", { "X-Min-Revision": revision })).toBe(true);
  const later = (await assign(full, "u2")).json.revision;
  const plan = await managing(sidecar)("POST", "/filters", ordering("u2"), { "X-Min-Revision": later });
  expect([plan.json, plan.headers.get("x-policy-revision")]).toEqual([{ kind: "all" }, String(later)]);
  const { token } = (await managing(full)("POST", "/keys", { name: "New", scopes: ["decide"] })).json;
  await eventually(async () => expect(await mayOrder(sidecar, "u1", { Authorization: `Bearer ${token}` })).toBe(true));
  await eventually(async () => expect((await managing(full)("GET", "/decisions")).json.items).not.toEqual([]));

  for (const path of ["/healthz", "/readyz", "/metrics", "/.well-known/authzen-configuration"])
    expect((await sidecar.call("GET", path)).status).toBe(200);
  for (const path of ["/", "/sign-in", "/api/v1/policy", "/api/v1/sessions"])
    expect((await sidecar.call("GET", path)).json).toMatchObject({
      status: 404,
      detail: expect.stringContaining("only decides"),
    });
  expect(sidecar.output.stderr).not.toContain("console");
  expect((await sidecar.stop()).code).toBe(0);
});
