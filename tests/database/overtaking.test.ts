import { expect, test } from "vitest";
import { signedIn } from "../support/console-client";
import {
  assign,
  evaluate,
  expectSound,
  mayOrder,
  ordering,
  revoke,
  serverWith,
  SHOP,
  shopServer,
} from "../support/fault-scenes";
import { ADMIN, managing, runCommand } from "../support/processes";
import { directoryOf } from "../support/scim";
import { gateAt } from "../support/stalls";

const BUYERS = ["u1", "u2", "u3", "u4", "u5"];
const NEWCOMERS = Array.from({ length: 1200 }, (_, index) => ({ id: `new${index}` }));

/** A large import, in which the first buyers are buyers still. */
function grown({ users = SHOP.users, approvers = [] } = {}) {
  const { buyer, approver } = SHOP.staticRoles;
  return {
    ...SHOP,
    users: [...users, ...NEWCOMERS],
    staticRoles: { buyer: { ...buyer, members: [...BUYERS, "new7"] }, approver: { ...approver, members: approvers } },
  };
}

const STEPS = {
  "its tables": ["User", "NEW.id = 'new1100'"],
  "its log entry": ["LogChange", "NEW.position = 1100"],
};

async function shopWithBuyers() {
  const server = await shopServer();
  for (const user of BUYERS) await assign(server, user);
  return server;
}

async function importStoppedAt(server, step, document, headers = {}) {
  const gate = await gateAt(server.env.DATABASE_URL, ...STEPS[step]);
  const importing = server.call("PUT", "/api/v1/policy", document, headers);
  await gate.reached();
  return { gate, finish: () => gate.open().then(() => importing) };
}

test.each(Object.keys(STEPS))("every kind of revocation goes ahead of an import that is writing %s", async (step) => {
  const server = await shopWithBuyers();
  const manage = managing(server);
  const key = (await manage("POST", "/keys", { name: "Old", scopes: ["decide"] })).json;
  const account = { email: "leaver@example.org", password: ADMIN.password, role: "auditor" };
  const accountId = (await manage("POST", "/accounts", account)).json.id;
  const leaver = await signedIn(server, account);
  const session = (await manage("POST", "/sessions", { user: "u5", roles: ["buyer"] })).json.id;
  const scim = directoryOf(server);
  const provisioned = await scim.user("u6");
  const { gate, finish } = await importStoppedAt(server, step, grown());

  const revocations = [
    () => manage("DELETE", `/keys/${key.id}`),
    () => manage("PUT", `/accounts/${accountId}`, { disabled: true }),
    () => manage("DELETE", `/sessions/${session}`),
    () => revoke(server, "u1"),
    () => manage("PUT", "/users/u2", { disabled: true }),
    () => manage("DELETE", "/users/u3"),
    () => manage("PUT", "/policy?merge=true", { format: 1, users: [{ id: "u4", disabled: true }] }),
    () => scim.patch(provisioned, { op: "replace", path: "active", value: false }),
  ];
  for (const revocation of revocations) {
    expect((await revocation()).status).toBe(200);
    await gate.reached();
  }
  const whoMayOrder = () => Promise.all([...BUYERS, "new7"].map((user) => mayOrder(server, user)));
  expect(await whoMayOrder()).toEqual([false, false, false, false, true, false]);
  expect((await evaluate(server, ordering("u5"), { Authorization: `Bearer ${key.token}` })).status).toBe(401);
  expect((await leaver.page("/users")).redirect).toBe("/sign-in");
  expect((await evaluate(server, ordering("u5", { session }))).json.decision).toBe(false);

  expect((await finish()).status).toBe(200);
  expect(await whoMayOrder()).toEqual([false, false, false, false, true, true]);
  expect((await scim.read(provisioned)).active).toBe(false);
  expect((await expectSound(server)).users).toHaveLength(SHOP.users.length + NEWCOMERS.length - 1);
});

test("an import gives up the rows that a revocation needs, and then says what it did not give back", async () => {
  const server = await shopWithBuyers();
  const manage = managing(server);
  const session = (await manage("POST", "/sessions", { user: "u9", roles: [] })).json.id;
  const users = SHOP.users.map(({ id }) => ({ id, name: "Renamed", disabled: id === "u9" }));
  const { gate, finish } = await importStoppedAt(server, "its log entry", grown({ users, approvers: ["u8"] }));

  for (const [method, route, body] of [
    ["DELETE", `/sessions/${session}`],
    ["PUT", "/users/u2", { disabled: true }],
    ["DELETE", "/users/u8"],
  ]) {
    expect((await manage(method, route, body)).status).toBe(200);
    await gate.reached();
  }
  const { status, json } = await finish();
  expect(status).toBe(200);
  expect(json.notices.join(" ")).toMatch(/has not given it back.*"u2".*has not given it back.*"u8"/);
  const stored = await expectSound(server);
  expect(stored.users.find(({ id }) => id === "u2")).toEqual({ id: "u2", name: "Renamed", disabled: true });
  expect(stored.users.map(({ id }) => id)).not.toContain("u8");
  expect(stored.staticRoles.approver.members).toBeUndefined();
});

test("sign-ins go on during an import, other edits wait for it, and none that waited reverses a revocation", async () => {
  const server = await shopWithBuyers();
  const { finish } = await importStoppedAt(server, "its tables", grown());
  await signedIn(server);
  const assigning = assign(server, "u7");
  const naming = managing(server)("PUT", "/users/u2", { name: "Bo" });
  // By now the two before it have been planned, and are waiting.
  await signedIn(server);
  expect((await managing(server)("PUT", "/users/u2", { disabled: true })).status).toBe(200);
  expect(await mayOrder(server, "u7")).toBe(false);

  expect((await finish()).status).toBe(200);
  expect((await assigning).status).toBe(200);
  expect((await naming).json).toMatchObject({ status: 409, detail: expect.stringContaining('user "u2"') });
  expect([await mayOrder(server, "u7"), await mayOrder(server, "u2")]).toEqual([true, false]);
  await expectSound(server);
});

test("an import that waits behind another does not give back what was revoked meanwhile", async () => {
  const server = await shopWithBuyers();
  const long = JSON.stringify(grown()).padEnd(1_100_000);
  const { finish } = await importStoppedAt(server, "its tables", long);
  const second = server.call("PUT", "/api/v1/policy", long);
  // By now it has arrived.
  await signedIn(server);
  expect((await revoke(server, "u1")).status).toBe(200);
  expect((await finish()).status).toBe(200);
  expect((await second).json.notices).toEqual([expect.stringContaining('"u1"')]);
  expect(await mayOrder(server, "u1")).toBe(false);

  await server.call("PUT", "/api/v1/policy", long);
  expect(await mayOrder(server, "u1")).toBe(true);
});

test("an import that would bring back a name which was given up while it waited is refused", async () => {
  const server = await shopWithBuyers();
  const manage = managing(server);
  const url = server.env.DATABASE_URL;
  const overtaking = [
    ["/users/u1?renameTo=ann", "/users/ann", 'user "u1"'],
    ["/static-roles/buyer?renameTo=orderer", "/static-roles/orderer/members/u2", 'role "buyer"'],
  ];
  // The renames wait here with the turn that the import needs, so it is planned before they land.
  const gate = await gateAt(url, "LogEntry", "NEW.action LIKE '%.rename'");
  for (const [renaming, revoking, named] of overtaking) {
    const renamed = manage("PUT", renaming);
    await gate.reached();
    const importing = manage("PUT", "/policy?merge=true", grown());
    // Previews are planned by the same process, so by the end of these the import has begun.
    for (let round = 0; round < 2; round++) await manage("PUT", "/policy?merge=true&dryRun=true", grown());
    await gate.open();
    expect((await renamed).status).toBe(200);
    expect((await manage("DELETE", revoking)).status).toBe(200);
    expect((await importing).json).toMatchObject({ status: 409, detail: expect.stringContaining(named) });
    await gate.close();
  }
  expect([await mayOrder(server, "u1"), await mayOrder(server, "u2")]).toEqual([false, false]);
});

test("an import that names its revision is refused once a revocation has gone ahead of it", async () => {
  const server = await shopWithBuyers();
  const etag = (await server.call("GET", "/api/v1/policy")).headers.get("etag");
  const { finish } = await importStoppedAt(server, "its tables", grown(), { "If-Match": etag });
  expect((await revoke(server, "u1")).status).toBe(200);
  expect((await finish()).status).toBe(412);
  expect((await expectSound(server)).users).toHaveLength(SHOP.users.length);
});

test("an import stops if its own key is revoked meanwhile", async () => {
  const server = await shopWithBuyers();
  const key = (await managing(server)("POST", "/keys", { name: "Leaked", scopes: ["administer"] })).json;
  const { finish } = await importStoppedAt(server, "its log entry", grown(), { Authorization: `Bearer ${key.token}` });
  expect((await managing(server)("DELETE", `/keys/${key.id}`)).status).toBe(200);
  expect((await finish()).status).toBe(401);
  expect(await mayOrder(server, "new7")).toBe(false);
});

test("an import stops if its author is signed out meanwhile", async () => {
  const server = await shopWithBuyers();
  const gate = await gateAt(server.env.DATABASE_URL, ...STEPS["its tables"]);
  const importing = (await signedIn(server)).confirmed("/document", grown());
  await gate.reached();
  expect(await runCommand(["admin", "reset-password", ADMIN.email], { env: server.env })).toMatchObject({ code: 0 });
  await gate.open();
  expect((await importing).status).toBe(401);
  expect(await mayOrder(server, "new7")).toBe(false);
});

test("the command's import gives way to a revocation on any server", async () => {
  const first = await shopWithBuyers();
  const second = await serverWith(first.env);
  const gate = await gateAt(first.env.DATABASE_URL, ...STEPS["its log entry"]);
  const importing = runCommand(["import", "-"], { env: first.env, input: JSON.stringify(grown()) });
  await gate.reached();
  expect((await revoke(second, "u1")).status).toBe(200);
  await gate.open();
  expect(await importing).toMatchObject({ code: 0 });
  expect((await expectSound(first)).staticRoles.buyer.members).toEqual(["new7", "u2", "u3", "u4", "u5"]);
});
