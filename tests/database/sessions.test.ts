import { expect, test } from "vitest";
import { hospitalServer } from "../support/hospital-server";
import { ask } from "../support/policies";
import { managing, sql } from "../support/processes";

const server = hospitalServer();
const api = managing(server);
const open = (user, roles) => api("POST", "/sessions", { user, roles });
const outcome = async (session, user = "cleo") =>
  (await server.decide(ask(user, "create", "invoice", "1", { context: { session } }))).context?.reason ?? "allowed";

test("a session allows what its roles list, to its own user, until it ends", async () => {
  const { status, json } = await open("cleo", ["invoice-clerk"]);
  expect([status, await outcome(json.id), await outcome(json.id, "dara")]).toEqual([201, "allowed", "no_session"]);
  expect((await api("PUT", `/sessions/${json.id}/roles/invoice-approver`)).status).toBe(409);
  await api("PUT", `/sessions/${json.id}`, { roles: ["invoice-approver"] });
  expect(await outcome(json.id)).toBe("no_static_role");
  await api("DELETE", `/sessions/${json.id}`);
  expect(await outcome(json.id)).toBe("no_session");
});

test.each([
  ["exclusive roles", "cleo", ["invoice-clerk", "invoice-approver"]],
  ["a role that is not held", "cleo", ["doctor"]],
  ["a suspended role", "remy", ["doctor"]],
  ["a disabled user", "gus", []],
])("no session opens with %s", async (_, user, roles) => {
  expect((await open(user, roles)).status).toBe(409);
});

test("a revoked role stops working in a live session at once", async () => {
  const { id } = (await open("cleo", ["invoice-clerk"])).json;
  expect(await outcome(id)).toBe("allowed");
  await api("DELETE", "/static-roles/invoice-clerk/members/cleo");
  expect(await outcome(id)).toBe("no_static_role");
});

test.each(["lastUsedAt", "expiresAt"])("a session is over once its %s is long past", async (column) => {
  const { id } = (await open("cleo", ["invoice-clerk"])).json;
  await sql(server.env.DATABASE_URL, `UPDATE "Session" SET "${column}" = '2020-01-01' WHERE id = $1`, [id]);
  await expect.poll(async () => (await api("GET", `/sessions/${id}`)).json.live, { timeout: 60_000 }).toBe(false);
  expect(await outcome(id)).toBe("no_session");
});

test.each([null, "", 7, {}, "nobody's", "a\0b"])("the session %j is no session", async (session) => {
  expect(await outcome(session)).toBe("no_session");
});

test("where sessions are required, a request without one is denied", async () => {
  await api("PUT", "/settings", { sessions: "required" });
  expect(await outcome(undefined)).toBe("no_session");
});
