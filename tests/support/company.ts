import { afterAll, afterEach, beforeAll, vi } from "vitest";
import { KEY_SCOPES } from "../../lib/auth/permissions";
import { principalOfKey } from "../../lib/auth/principal";
import { problemOf } from "../../lib/http/problem";
import { undoRevision } from "../../lib/operations/history/undo-revision";
import { deleteEntity } from "../../lib/operations/policy/delete-entity";
import { importPolicy } from "../../lib/operations/policy/import-policy";
import { saveEntity } from "../../lib/operations/policy/save-entity";
import { openContext } from "./in-process";
import { ask } from "./policies";

export const HOURS = 3_600_000;
export const inHours = (hours) => new Date(Date.now() + hours * HOURS).toISOString();

/** A fictional company. Eli and Eve are engineers under Max, Olga and Omar own the roles, and Sam is in security. */
export function company(roles = {}, more = {}) {
  const reporting = (id, manager, name = undefined) => ({ id, name, attributes: { manager } });
  return {
    format: 1,
    attributes: { user: { manager: "string", email: "string" } },
    objectTypes: { server: { operations: ["read", "restart", "wipe"] }, ledger: { operations: ["audit"] } },
    users: [
      reporting("eli", "max", "Eli Engineer"),
      reporting("eve", "max", "Eve Engineer"),
      { id: "max", name: "Max Manager" },
      reporting("olga", "max", "Olga Owner"),
      { id: "omar" },
      { id: "sam", name: "Sam Security" },
      { id: "ivy", name: "Ivy Outsider" },
    ],
    staticRoles: {
      engineer: { members: ["eli", "eve", "olga"], permissions: { server: ["read"] }, delegable: true },
      security: { members: ["sam"], delegable: true },
      auditor: { permissions: { ledger: ["audit"] } },
      "prod-admin": {
        permissions: { server: ["restart"] },
        owners: ["olga", "omar"],
        requestable: { by: ["engineer"], approvals: ["manager", "owner"], maxDuration: "PT8H" },
      },
      "break-glass": {
        permissions: { server: ["restart", "wipe"] },
        owners: ["olga"],
        requestable: { by: ["engineer"], approvals: [], maxDuration: "PT1H" },
      },
      ...roles,
    },
    constraints: { apart: { roles: ["auditor", "prod-admin"] } },
    ...more,
  };
}

/** The same with other terms for prod-admin. */
export function companyWith(terms, role = {}) {
  const usual = company().staticRoles["prod-admin"];
  return company({ "prod-admin": { ...usual, ...role, requestable: { ...usual.requestable, ...terms } } });
}

const rethrow = (error) => {
  throw error;
};

/** Operations on one database, with no server. A refusal is given as its HTTP status. A test may move the clock. */
export function inProcessCompany() {
  const office = {};
  const key = principalOfKey("API key chat", KEY_SCOPES);
  beforeAll(async () => void (office.context = await openContext()));
  afterEach(() => vi.useRealTimers());
  afterAll(() => office.context.store.close());

  const run = (operation, input, principal = key) =>
    operation({ ...office.context, principal }, input).catch((error) => problemOf(error, rethrow).status);
  const must = (operation, input) => operation(office.context, input);
  const send = (data, how) =>
    must(importPolicy, { document: { data, faults: [], locate() {} }, liftGuards: true, ...how });
  const engine = () => office.context.store.live.engine;
  return Object.assign(office, {
    run,
    must,
    engine,
    send,
    /** Everyone is deleted first, so nothing of an earlier test is theirs. */
    async load(document) {
      await send({ format: 1 });
      await send(document);
    },
    merge: (document) => send({ format: 1, ...document }, { merge: true }),
    save: (kind, key, body, more = {}) => run(saveEntity, { kind, key, body, ...more }),
    rename: (kind, key, renameTo) => must(saveEntity, { kind, key, body: {}, renameTo, confirmRename: true }),
    remove: (kind, key) => must(deleteEntity, { kind, key }),
    undo: (revision = office.revision()) => run(undoRevision, { revision: String(revision) }),
    revision: () => office.context.store.live.revision,
    may: (user, operation, at = Date.now()) => engine().allows(ask(user, operation, "server"), { at }),
    periodsOf: (user, role) => engine().policy.membership.get(["static", role, user].join("\0"))?.periods ?? [],
    passHours(hours) {
      const later = Date.now() + hours * HOURS;
      vi.useFakeTimers({ toFake: ["Date"], now: later, shouldAdvanceTime: true, advanceTimeDelta: 1 });
    },
  });
}
