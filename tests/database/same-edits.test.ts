import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { signedIn } from "../support/console-client";
import { hospitalServer } from "../support/hospital-server";
import { load, managing } from "../support/processes";

const [consoleServer, apiServer] = [hospitalServer(), hospitalServer()];

let administrator;
beforeAll(async () => void (administrator = await signedIn(consoleServer)));

// So few names that edits keep meeting each other, the constraint and the guard.
const START = {
  format: 1,
  attributes: { user: { grade: "integer" } },
  objectTypes: { invoice: { operations: ["create", "approve"], guarded: { dynamic: ["approve"] } } },
  users: [{ id: "ann" }, { id: "bob" }],
  staticRoles: {
    clerk: { members: ["ann"], permissions: { invoice: ["create"] } },
    approver: { members: ["bob"], permissions: { invoice: ["approve"] } },
  },
  constraints: { apart: { roles: ["clerk", "approver"] } },
};

const users = fc.constantFrom("ann", "bob", "cy");
const roles = fc.constantFrom("clerk", "approver", "manager");
const operations = fc.subarray(["create", "approve"]);

const userBodies = fc.record({ disabled: fc.boolean(), attributes: fc.record({ grade: fc.constantFrom(1, 5, "x") }) });
const roleBodies = fc.record(
  {
    inherits: fc.uniqueArray(roles, { maxLength: 1 }),
    members: fc.uniqueArray(users, { maxLength: 2 }),
    rule: fc.constantFrom("user.grade >= 5", 'user.id == "ann"'),
    permissions: fc.record({ invoice: operations }),
  },
  { requiredKeys: [] },
);
const typeBodies = operations.map((dynamic) => ({ operations: ["create", "approve"], guarded: { dynamic } }));
const periods = fc.constantFrom({}, { until: "2999-01-01T00:00:00Z" }, { until: "never" });
const memberBodies = periods.map((period) => ({ periods: [period] }));

// Each thing and each edit is written twice: as the console names it, and as the API does.
const someUser = users.map((id) => ({ kind: "user", key: [id], path: `/users/${id}` }));
const someRole = roles.map((name) => ({ kind: "role", key: ["static", name], path: `/static-roles/${name}` }));
const someMember = fc.tuple(roles, users).map(([role, user]) => ({
  kind: "membership",
  key: ["static", role, user],
  path: `/static-roles/${role}/members/${user}`,
}));
const theType = fc.constant({ kind: "objectType", key: ["invoice"], path: "/object-types/invoice" });

const saves = (things, bodies) =>
  fc.tuple(things, bodies).map(([{ kind, key, path }, body]) => ({
    edit: { action: "save", kind, key, body },
    call: ["PUT", `${path}?liftGuards=true`, body],
  }));
const renames = (things, names, bodies) =>
  fc.tuple(things, names, bodies).map(([{ kind, key, path }, name, body]) => ({
    edit: { action: "save", kind, key: key.with(-1, name), was: key, body },
    call: ["PUT", `${path}?renameTo=${name}`, body],
  }));
const deletions = (things) =>
  things.map(({ kind, key, path }) => ({ edit: { action: "delete", kind, keys: [key] }, call: ["DELETE", path] }));

const steps = fc.oneof(
  saves(someMember, memberBodies),
  saves(someUser, userBodies),
  saves(someRole, roleBodies),
  saves(theType, typeBodies),
  renames(someUser, users, userBodies),
  renames(someRole, roles, roleBodies),
  deletions(someMember),
  deletions(someUser),
  deletions(someRole),
);

/** The API's status, and where the two differ by design, the console's own. */
function consoleStatusFor({ edit }, { status, json }) {
  if (edit.kind !== "membership") return status;
  // A member's role and user are in the API's path, where absence is 404, and in the console's body, where it is 422.
  if (edit.action === "save" && status === 404) return 422;
  // Revoking twice is harmless for a program, while a person is told that their page is out of date.
  if (edit.action === "delete" && status === 200 && Object.keys(json.changes).length === 0) return 404;
  return status;
}

async function stateOf(server, startRevision) {
  const api = managing(server);
  const entries = (await api("GET", "/history?limit=10")).json.items;
  const actions = entries.filter(({ revision }) => revision > startRevision).map(({ action }) => action);
  return { actions, policy: (await api("GET", "/policy")).json };
}

test("edits through the console and through the API meet the same refusals, and end in the same policy", async () => {
  const statusesMet = new Set();
  const property = fc.asyncProperty(fc.array(steps, { minLength: 1, maxLength: 6 }), async (sequence) => {
    const [consoleStart, apiStart] = await Promise.all([load(consoleServer, START), load(apiServer, START)]);
    for (const step of sequence) {
      const inConsole = await administrator.confirmed("/edit", step.edit);
      const inApi = await managing(apiServer)(...step.call);
      expect(inConsole.status, `${inApi.text} ${inConsole.text}`).toBe(consoleStatusFor(step, inApi));
      statusesMet.add(inApi.status);
    }
    expect(await stateOf(consoleServer, consoleStart.revision)).toEqual(await stateOf(apiServer, apiStart.revision));
  });
  await fc.assert(property, { seed: 20260302, numRuns: 40 });
  expect([...statusesMet].sort()).toEqual([200, 404, 409, 422]);
});
