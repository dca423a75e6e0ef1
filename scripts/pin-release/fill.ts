import { readFileSync } from "node:fs";
import { ADMIN, managing } from "../../tests/support/processes";
import { signsIn } from "../../tests/support/release/sign-in";

const SNAPSHOT_REVISION = 256;

export const request = (user, operation, type, id, context = {}) => ({
  subject: { type: "user", id: user },
  action: { name: operation, properties: { copies: 1 } },
  resource: { type, id },
  context,
});

/** Fills a new store with one of everything, and gives the ids and secrets that were handed out. */
export async function fill(server) {
  async function write(method, route, body = undefined) {
    const { status, text, json } = await managing(server)(method, route, body);
    if (status >= 300) throw new Error(`${method} ${route} was refused: ${text}`);
    return json;
  }
  async function edit(route, query, change = {}) {
    const stored = await write("GET", route);
    return write("PUT", `${route}?${query}`, { ...stored, ...change });
  }
  const made = { revisions: {}, drafts: {}, sessions: {}, keys: {}, accounts: {} };
  const mark = (name, { revision }) => (made.revisions[name] = revision);

  // History before the snapshot.
  mark("first", await write("PUT", "/policy?note=첫 정책", readFileSync("scripts/pin-release/policy.yaml", "utf8")));
  await write("PUT", "/policy?merge=true", { format: 1, users: [{ id: "noah" }, { id: "temp" }] });
  mark("assignment", await write("PUT", "/static-roles/invoice-clerk/members/noah", { until: "2200-01-01T00:00:00Z" }));
  await edit("/users/zoe", "renameTo=zoë");
  await edit("/static-roles/carer", "renameTo=clinician");
  await edit("/dynamic-roles/days", "renameTo=day-shift");
  await edit("/object-types/record", "renameTo=chart");
  mark("renames", await edit("/attributes/user/level", "renameTo=grade"));
  mark("deletion", await write("DELETE", "/users/leaver"));
  for (let revision = 0; revision < SNAPSHOT_REVISION;)
    ({ revision } = await write("PUT", "/users/temp", { name: `After revision ${revision}` }));
  mark("snapshot", { revision: SNAPSHOT_REVISION });

  // History after it.
  const mistake = await write("DELETE", "/static-roles/invoice-approver/members/cleo");
  mark("mistake", mistake);
  await write("POST", `/revisions/${mistake.revision}/undo`);
  await edit("/object-types/archive", "liftGuards=true", { guarded: { dynamic: ["purge"], object: ["purge"] } });
  const published = await write("POST", "/drafts", { name: "A new chart" });
  await write("PUT", `/objects/chart/east-2?draft=${published.id}`, { attributes: { ward: "east", sealed: false } });
  await write("POST", `/drafts/${published.id}/publication`);
  await write("PUT", "/decision-log", { enabled: true, retentionDays: 3650 });

  async function draft(name) {
    made.drafts[name] = (await write("POST", "/drafts", { name })).id;
    return `draft=${made.drafts[name]}`;
  }
  await edit("/users/mina", `renameTo=mina.park&${await draft("user rename")}`);
  await edit("/static-roles/invoice-approver", `renameTo=approver&${await draft("role rename")}`);
  await write("DELETE", `/static-roles/invoice-clerk/members/zoë?${await draft("revocation")}`);
  const plainEdits = await draft("plain edits");
  await write("PUT", `/users/newcomer?${plainEdits}`, { attributes: { job: "nurse", wards: ["west"] } });
  await edit("/static-roles/visitor", plainEdits, { description: "Anyone at all." });
  await write("DELETE", `/objects/chart/east-2?${plainEdits}`);
  await write("PUT", `/users/temp?${await draft("clash")}`, { name: "As the draft has it" });
  mark("last", await write("PUT", "/users/temp", { name: "As the live policy has it" }));

  made.accounts.administrator = ADMIN;
  for (const name of ["auditor", "analyst", "disabled"]) {
    const account = { email: `${name}@example.org`, password: `the 암호 of a fictional ${name} account` };
    const { id } = await write("POST", "/accounts", { ...account, name, role: name === "auditor" ? name : "analyst" });
    if (name === "disabled") await write("PUT", `/accounts/${id}`, { disabled: true });
    made.accounts[name] = account;
  }
  for (const account of Object.values(made.accounts)) await signsIn(server, account);
  await signsIn(server, { ...ADMIN, password: "not the password" });

  for (const [name, details] of Object.entries({
    decide: { scopes: ["decide"] },
    read: { scopes: ["read"] },
    administer: { scopes: ["administer"] },
    expiring: { scopes: ["decide", "read"], expiresAt: "2200-01-01T00:00:00Z" },
    revoked: { scopes: ["decide", "read", "administer"] },
  })) {
    const { id, token } = await write("POST", "/keys", { name, ...details });
    if (name === "revoked") await write("DELETE", `/keys/${id}`);
    made.keys[name] = token;
  }

  const open = async (user, role) => (await write("POST", "/sessions", { user, roles: [role] })).id;
  made.sessions.clerk = await open("zoë", "invoice-clerk");
  made.sessions.approver = await open("cleo", "invoice-approver");
  made.sessions.ended = await open("cleo", "invoice-clerk");
  await write("DELETE", `/sessions/${made.sessions.ended}`);

  // No schedule bears on these, so they replay alike at any hour.
  await server.decide(request("zoë", "create", "invoice", "new", { session: made.sessions.clerk }));
  await server.decide(request("zoë", "approve", "invoice", "inv-1", { session: made.sessions.clerk }));
  await server.decide(request("cleo", "approve", "invoice", "inv-1", { session: made.sessions.approver }));
  await server.decide(request("cleo", "create", "invoice", "new", { session: made.sessions.ended }));
  await server.decide(request("서연", "read", "archive", "2019"));
  await server.decide(request("gus", "read", "chart", "east-1"));
  // Listing them writes those that still wait in memory.
  await write("GET", "/decisions");
  return made;
}
