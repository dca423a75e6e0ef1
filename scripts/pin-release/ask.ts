import { fieldsOf } from "../../tests/support/release/fields";
import { request } from "./fill";

const MONDAY_MORNING = "2026-03-02T01:00:00Z";
const MONDAY_NIGHT = "2026-03-02T14:00:00Z";
const LATER = "at=2100-01-04T01:00:00Z";

// What is kept of an answer. Wording is never kept, nor anything that moves with the clock.
const exactly = (json) => ({ exactly: json });
const onlyFields = (json) => ({ fields: fieldsOf(json) });
const valuesBut =
  (...names) =>
  (json) => ({
    fields: fieldsOf(json),
    values: JSON.parse(JSON.stringify(json, (name, value) => (names.includes(name) ? undefined : value))),
  });
const values = valuesBut("nextCursor");
const verdict = valuesBut("trace", "fixes", "isCutShort");
const problem = (json) => ({ fields: fieldsOf(json), values: { code: json.code } });

/** Asks the release about the store. Each of `reads` stands alone, and `writes` build on one another. */
export async function ask(server, { revisions, drafts, sessions }) {
  const recorded = [];
  async function record(name, keep, method, route, body = undefined, headers = undefined) {
    const { status, json } = await server.call(method, route, body, headers);
    recorded.push({ name, request: { method, route, body, headers }, status, ...keep(json) });
  }
  const manage = (name, keep, method, route, ...rest) => record(name, keep, method, `/api/v1${route}`, ...rest);
  const get = (name, keep, route) => manage(name, keep, "GET", route);

  await get("the policy", exactly, "/policy");
  for (const name of ["first", "renames", "snapshot", "mistake"])
    await get(`the policy at revision ${revisions[name]}`, exactly, `/policy?revision=${revisions[name]}`);
  await get("the latest history", values, "/history?limit=25");
  await get("the changes of a rename", values, `/history/${revisions.renames + 1}/changes`);
  await get("the verification", values, "/verification");
  await get("a failed verification", onlyFields, `/verification?head=${"f".repeat(64)}`);
  await get("the accounts", values, "/accounts");
  await get("the keys", valuesBut("lastUsedAt"), "/keys");
  await get("the logged decisions", valuesBut("at"), "/decisions");
  await get("the decision log's settings", values, "/decision-log");
  for (const [name, id] of Object.entries(sessions))
    await get(`the session "${name}"`, valuesBut("endsAt"), `/sessions/${id}`);

  await get("the drafts", values, "/drafts");
  for (const [name, id] of Object.entries(drafts)) {
    await get(`the draft "${name}"`, valuesBut("problems"), `/drafts/${id}`);
    // Whether a rename counts as a loss and a gain is no promise, so those rows are not asked for.
    if (!name.endsWith("rename"))
      await manage(`the preview of the draft "${name}"`, onlyFields, "POST", `/drafts/${id}/publication?dryRun=true`);
    if (name === "clash") continue;
    await get(`the policy in the draft "${name}"`, exactly, `/policy?draft=${id}`);
    await get(`the replay on the draft "${name}"`, values, `/drafts/${id}/replay`);
  }

  const inside = { ip: "10.1.2.3" };
  for (const [name, asked, activeRoles, at = MONDAY_MORNING] of [
    ["a nurse by day", request("mina", "read", "chart", "east-1", inside), ["nurse"]],
    ["a nurse by night", request("mina", "read", "chart", "east-1", inside), ["nurse"], MONDAY_NIGHT],
    ["a night nurse", request("서연", "read", "chart", "east-1"), ["nurse"], MONDAY_NIGHT],
    ["a lent role", request("mina", "write", "chart", "east-1", inside), ["charge-nurse"]],
    ["a sealed chart", request("서연", "read", "chart", "서쪽-1", inside), ["nurse"]],
    ["an emergency", request("ines", "write", "chart", "서쪽-1", { emergency: true }), ["doctor"]],
    ["a member between periods", request("007", "read", "chart", "east-1"), ["nurse"], "2019-06-03T01:00:00Z"],
    ["a suspended role", request("remy", "read", "chart", "east-1", inside), ["doctor"]],
    ["a session conflict", request("cleo", "create", "invoice", "new"), ["invoice-clerk", "invoice-approver"]],
    ["a barred dynamic role", request("ines", "approve", "invoice", "inv-1"), ["invoice-approver"]],
    ["a lifted guard", request("noah", "read", "archive", "2019"), ["visitor"]],
    ["no session", request("mina", "read", "archive", "2019")],
    ["a disabled user", request("gus", "read", "chart", "east-1"), ["doctor"]],
    ["a deleted user", request("leaver", "read", "chart", "east-1"), ["nurse"]],
    ["a type's old name", request("mina", "read", "record", "east-1"), ["nurse"]],
    ["a bad attribute", request("mina", "read", "chart", "east-1", { ip: "inside" }), ["nurse"]],
  ])
    await manage(`the simulation of ${name}`, verdict, "POST", "/simulations", { ...asked, activeRoles, at });

  await get("the findings", onlyFields, `/findings?${LATER}`);
  await get("the conflicts", values, `/conflicts?${LATER}`);
  await get("the test results", values, "/test-results");
  for (const user of ["mina", "remy", "007"])
    await get(`the roles of ${user}, with grounds`, onlyFields, `/users/${user}/roles?${LATER}`);
  for (const role of ["static-roles/nurse", "dynamic-roles/approval", "object-roles/own-ward"])
    await get(`the holders of ${role}`, onlyFields, `/${role}/holders?${LATER}`);
  await get("a user's permissions", valuesBut("conditions"), `/users/mina/permissions?${LATER}`);

  const sweeping = {
    format: 1,
    objectTypes: { archive: { operations: ["read", "purge"], guarded: { object: ["read"] } } },
    staticRoles: { visitor: { everyone: true, permissions: { archive: ["*"] } } },
  };
  const conflicting = { format: 1, constraints: { new: { roles: ["invoice-clerk", "invoice-approver"] } } };
  await manage("the preview of a replacement", onlyFields, "PUT", "/policy?dryRun=true", sweeping);
  await manage("the preview of a new conflict", onlyFields, "PUT", "/policy?dryRun=true&merge=true", conflicting);
  await manage("the preview of a gain", onlyFields, "PUT", "/static-roles/invoice-clerk/members/mina?dryRun=true");
  await manage("the preview of a narrowing", onlyFields, "DELETE", "/dynamic-roles/night-shift?dryRun=true");

  const openedArchive = { operations: ["read", "purge"], guarded: { dynamic: [], object: [] } };
  await manage("an unconfirmed guard lift", problem, "PUT", "/object-types/archive", openedArchive);
  await manage("a refused assignment", problem, "PUT", "/static-roles/약사/members/ines");
  await manage("a role that is not held", problem, "POST", "/sessions", { user: "noah", roles: ["doctor"] });
  await manage("an invalid document", problem, "PUT", "/policy", "format: 1\nstaticRoles: { a: { inherits: [b] } }");
  await manage("an unreadable document", problem, "PUT", "/policy", "{");
  await manage("a failed If-Match", problem, "PUT", "/users/mina", {}, { "If-Match": '"stale"' });
  await manage("an unknown key", problem, "GET", "/policy", undefined, { Authorization: "Bearer unknown" });
  await get("an unknown user", problem, "/users/nobody");
  await get("an unknown parameter", problem, "/users?dryrun=true");
  const reads = recorded.splice(0);

  const inSession = request("zoë", "create", "invoice", "new", { session: sessions.clerk });
  const inEndedSession = request("cleo", "create", "invoice", "new", { session: sessions.ended });
  await record("a decision in a live session", exactly, "POST", "/access/v1/evaluation", inSession);
  await record("one in an ended session", exactly, "POST", "/access/v1/evaluation?explain=reason", inEndedSession);
  await record("a trace", onlyFields, "POST", "/access/v1/evaluation?explain=trace", inSession);
  await get("the newest logged decision", valuesBut("at", "nextCursor"), "/decisions?limit=1");

  for (const name of ["assignment", "deletion"]) {
    await manage(`undoing the ${name}`, values, "POST", `/revisions/${revisions[name]}/undo`);
    await get(`the policy after undoing the ${name}`, exactly, "/policy");
  }

  for (const [name, id] of Object.entries(drafts)) {
    await manage(`publishing "${name}"`, name === "clash" ? problem : values, "POST", `/drafts/${id}/publication`);
    await get(`the policy after "${name}"`, exactly, "/policy");
  }
  await get("a session of the renamed role", valuesBut("endsAt"), `/sessions/${sessions.approver}`);
  return { reads, writes: recorded };
}
