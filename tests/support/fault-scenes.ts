import { expect, onTestFinished, vi } from "vitest";
import { faultyNetworkTo } from "./faulty-network";
import { runCommand, startServer } from "./processes";

const USERS = 400;

/** Buyers order and approvers approve. Nobody is either yet, and nobody may be both. */
export const SHOP = {
  format: 1,
  objectTypes: { invoice: { operations: ["order", "approve"] } },
  users: Array.from({ length: USERS }, (_, index) => ({ id: `u${index}` })),
  staticRoles: {
    buyer: { permissions: { invoice: ["order"] } },
    approver: { permissions: { invoice: ["approve"] } },
  },
  constraints: { "four-eyes": { roles: ["buyer", "approver"] } },
};

export const ordering = (id, context = undefined) => ({
  subject: { type: "user", id },
  action: { name: "order" },
  resource: { type: "invoice", id: "1" },
  context,
});

export const evaluate = (server, request, headers = {}) =>
  server.call("POST", "/access/v1/evaluation", request, headers);
export const mayOrder = async (server, user, headers = {}) =>
  (await evaluate(server, ordering(user), headers)).json.decision;
export const assign = (server, user, role = "buyer") =>
  server.call("PUT", `/api/v1/static-roles/${role}/members/${user}`);
export const revoke = (server, user) => server.call("DELETE", `/api/v1/static-roles/buyer/members/${user}`);
export const readiness = async (server) => (await server.call("GET", "/readyz")).status;

/** Tries until the check passes. The limit is only there to end a test that has failed. */
export const eventually = (check) => vi.waitFor(check, { timeout: 120_000, interval: 25 });

/** A server that ends with the test. */
export async function serverWith(settings = {}, flags = []) {
  const server = await startServer(settings, { flags });
  onTestFinished(() => server.stop());
  return server;
}

export async function shopServer(settings = {}) {
  const server = await serverWith(settings);
  expect((await server.call("PUT", "/api/v1/policy", SHOP)).status).toBe(200);
  return server;
}

/** A server that reaches the database through a network of its own. */
export async function serverBehindFaults(databaseUrl, settings = {}) {
  const network = await faultyNetworkTo(databaseUrl);
  const server = await serverWith({ ...settings, DATABASE_URL: network.url });
  onTestFinished(network.close);
  return { network, server };
}

/** The chain verifies and agrees with the tables, and the server decides by what the tables hold. Gives that policy. */
export async function expectSound(server) {
  const verification = await eventually(async () => {
    const { status, json } = await server.call("GET", "/api/v1/verification");
    expect(status).toBe(200);
    return json;
  });
  expect(verification).toMatchObject({ ok: true });
  const stored = JSON.parse((await runCommand(["export", "--json"], { env: server.env })).stdout);
  await eventually(async () => expect((await server.call("GET", "/api/v1/policy")).json).toEqual(stored));
  return stored;
}
