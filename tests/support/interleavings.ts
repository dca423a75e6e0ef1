// Random moves for the law of interleavings, and how each is made through the operations.
import fc from "fast-check";
import { importPolicy } from "../../lib/operations/policy/import-policy";
import { deleteEntity } from "../../lib/operations/policy/delete-entity";
import { saveEntity } from "../../lib/operations/policy/save-entity";
import { publishDraft } from "../../lib/operations/drafts/publish-draft";
import { undoRevision } from "../../lib/operations/history/undo-revision";

export const OPERATIONS = ["open", "shut"];

// Each user's name and each role's description is a serial number, which shows who is who through every rename.
export const START = {
  format: 1,
  attributes: { object: { createdBy: { type: "string", storeOnly: true } } },
  objectTypes: { vault: { operations: OPERATIONS }, invoice: { operations: ["approve"] } },
  users: [
    { id: "ann", name: "u1" },
    { id: "bob", name: "u2" },
  ],
  staticRoles: {
    opener: { description: "r1", members: ["ann"], permissions: { vault: ["open"] } },
    shutter: { description: "r2", members: ["ann", "bob"], permissions: { vault: ["shut"] } },
  },
  objectRoles: {
    others: { everyone: true, rule: "object.createdBy != user.id", permissions: { invoice: ["approve"] } },
  },
};

// So few names that the moves keep meeting each other.
const user = fc.constantFrom("ann", "ann", "bob", "cy");
const role = fc.constantFrom("opener", "opener", "shutter", "keeper");
const move = (kind, fields, weight) => ({ weight, arbitrary: fc.record({ kind: fc.constant(kind), ...fields }) });
const where = fc.constantFrom("live", "live", "live", 0, 0, 1);

export const MOVES = fc.oneof(
  move("grant", { where, user, role }, 3),
  move("revoke", { where, user, role }, 4),
  move("merge", { where, user, role }, 1),
  move("renameUser", { where, user, to: fc.constantFrom("cy", "cy", "ann", "bob") }, 3),
  move("renameRole", { where, role, to: fc.constantFrom("keeper", "keeper", "opener") }, 3),
  move("deleteUser", { where, user }, 1),
  move("deleteRole", { where, role }, 1),
  move("recreateUser", { user }, 1),
  move("createUser", { where, user }, 1),
  move("createRole", { where, role, operation: fc.constantFrom(...OPERATIONS) }, 1),
  move("storeInvoice", { where, user }, 2),
  move("publish", { draft: fc.constantFrom(0, 0, 1) }, 4),
  move("undo", { back: fc.integer({ min: 1, max: 3 }) }, 4),
);

export function splitRecreation(one) {
  if (one.kind !== "recreateUser") return [one];
  return ["deleteUser", "createUser"].map((kind) => ({ ...one, kind, where: "live" }));
}

/** `how` has the draft to write to, or asks for a dry run. `serial` is new for each move. */
export function make(context, { kind, user, role, to, operation }, { serial, draftId, revision }, how) {
  const member = { kind: "membership", key: ["static", role, user] };
  const ofUser = { kind: "user", key: [user] };
  const ofRole = { kind: "role", key: ["static", role] };
  const save = (address, body, more = {}) => saveEntity(context, { ...address, body, ...more, ...how });
  const create = (address, body) => save(address, body, { ifNoneMatch: "*" });
  const remove = (address) => deleteEntity(context, { ...address, ...how });
  const merged = { format: 1, staticRoles: { [role]: { members: [user] } } };
  const bytes = Buffer.from(JSON.stringify(merged));
  return {
    grant: () => save(member, {}),
    revoke: () => remove(member),
    merge: () => importPolicy(context, { document: { bytes }, merge: true, ...how }),
    renameUser: () => save(ofUser, {}, { renameTo: to }),
    renameRole: () => save(ofRole, {}, { renameTo: to }),
    deleteUser: () => remove(ofUser),
    deleteRole: () => remove(ofRole),
    createUser: () => create(ofUser, { name: `u${serial}` }),
    createRole: () => create(ofRole, { description: `r${serial}`, permissions: { vault: [operation] } }),
    storeInvoice: () => create({ kind: "object", key: ["invoice", `${serial}`] }, { attributes: { createdBy: user } }),
    publish: () => publishDraft(context, { id: draftId, ...how }),
    undo: () => undoRevision(context, { revision: String(revision), ...how }),
  }[kind]();
}
