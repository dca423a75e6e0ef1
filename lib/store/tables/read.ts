import { getOrCreate } from "../../base/collections";
import { define, own } from "../../base/json";
import { inSlices } from "../../jobs/slices";
import { canonicalizeInSteps } from "../../policy/canonical";
import {
  ALL_OPERATIONS,
  blankRole,
  emptyPolicy,
  entitiesOf,
  findObject,
  findRole,
  keyOf,
  put,
  type AttributeValues,
  type Entities,
  type Period,
  type Policy,
} from "../../policy/model";
import type { Attribute, Layer } from "../../rules/attributes";
import { formatInstant } from "../../rules/instant";
import type { Weekday } from "../../rules/schedule";
import type { Transaction } from "../database";
import type { User } from "../generated/client";

/** The policy that the relational tables hold. Call it inside one snapshot. */
export async function readPolicyTables(db: Transaction): Promise<Policy> {
  const policy = emptyPolicy();
  await readDeclarations(db, policy);
  await readUsers(db, policy);
  await readObjects(db, policy);
  await readRoles(db, policy);
  await readRelations(db, policy);
  for (const { name, definition } of await db.policyTest.findMany())
    put(policy, "test", { name, ...JSON.parse(definition) });
  return inSlices(canonicalizeInSteps(policy));
}

async function readDeclarations(db: Transaction, policy: Policy): Promise<void> {
  for (const { timezone, sessionsRequired, subjectTypes } of await db.settings.findMany()) {
    put(policy, "settings", { timezone, sessions: sessionsRequired ? "required" : "optional", subjectTypes });
  }
  for (const { values, description, ...attribute } of await db.attribute.findMany()) {
    put(policy, "attribute", {
      ...attribute,
      values: (values ?? undefined) as Attribute["values"],
      description: description ?? undefined,
    });
  }
  for (const { name, description } of await db.objectType.findMany()) {
    put(policy, "objectType", {
      name,
      operations: [],
      guarded: { dynamic: [], object: [] },
      description: description ?? undefined,
    });
  }
  for (const { type, name, dynamicGuard, objectGuard } of await db.operation.findMany()) {
    const { operations, guarded } = policy.objectType.get(type)!;
    operations.push(name);
    if (dynamicGuard) guarded.dynamic.push(name);
    if (objectGuard) guarded.object.push(name);
  }
}

function addPeriod<K extends "membership" | "delegation">(
  policy: Policy,
  kind: K,
  entity: Entities[K],
  row: { from: Date | null; until: Date | null },
): void {
  const period: Period = {
    from: row.from ? formatInstant(+row.from) : undefined,
    until: row.until ? formatInstant(+row.until) : undefined,
  };
  getOrCreate(entitiesOf(policy, kind), keyOf(kind, entity), () => entity).periods.push(period);
}

const USERS_A_PAGE = 1000;

/** With their attributes and memberships. All those rows at once would take more memory than the policy does. */
async function readUsers(db: Transaction, policy: Policy): Promise<void> {
  for (let gt: string | undefined, isLast = false; !isLast;) {
    const users: User[] = await db.user.findMany({ where: { id: { gt } }, orderBy: { id: "asc" }, take: USERS_A_PAGE });
    for (const { id, name, disabled } of users)
      put(policy, "user", { id, name: name ?? undefined, disabled, attributes: {} });
    isLast = users.length < USERS_A_PAGE;
    // The first and last pages are open-ended, so that no row is passed over.
    const where = { userId: { gt, lte: isLast ? undefined : users.at(-1)!.id } };
    for (const { userId, name, value } of await db.userAttribute.findMany({ where, omit: { scope: true } }))
      define(policy.user.get(userId)!.attributes, name, value as AttributeValues[string]);
    for (const row of await db.member.findMany({ where }))
      addPeriod(policy, "membership", { layer: row.layer, role: row.roleName, user: row.userId, periods: [] }, row);
    gt = users.at(-1)?.id;
  }
}

async function readObjects(db: Transaction, policy: Policy): Promise<void> {
  for (const { type, id } of await db.storedObject.findMany()) put(policy, "object", { type, id, attributes: {} });
  for (const { type, objectId, name, value } of await db.objectAttribute.findMany({ omit: { scope: true } })) {
    define(findObject(policy, type, objectId)!.attributes, name, value as AttributeValues[string]);
  }
}

async function readRoles(db: Transaction, policy: Policy): Promise<void> {
  for (const {
    layer,
    name,
    description,
    everyone,
    rule,
    delegable,
    requestable,
    scheduleTimezone,
  } of await db.role.findMany()) {
    const schedule = scheduleTimezone === null ? undefined : { timezone: scheduleTimezone, windows: [] };
    put(policy, "role", {
      ...blankRole(layer, name),
      description: description ?? undefined,
      everyone,
      rule: rule ?? undefined,
      delegable,
      requestable: requestable === null ? undefined : JSON.parse(requestable),
      schedule,
    });
  }
  const roleOf = ({ layer, roleName }: { layer: Layer; roleName: string }) => findRole(policy, layer, roleName)!;
  for (const row of await db.scheduleWindow.findMany()) {
    (roleOf(row).schedule ??= { windows: [] }).windows.push({
      days: row.days as Weekday[],
      from: row.from,
      until: row.until,
    });
  }
  const wildcards = (await db.wildcardGrant.findMany()).map((row) => ({ ...row, operation: ALL_OPERATIONS }));
  for (const row of (await db.grant.findMany()).concat(wildcards)) {
    const { permissions } = roleOf(row);
    (own(permissions, row.type) ?? define(permissions, row.type, [])).push(row.operation);
  }
  for (const { layer, seniorName, juniorName } of await db.edge.findMany())
    findRole(policy, layer, seniorName)!.inherits.push(juniorName);
  for (const row of await db.owner.findMany()) (roleOf(row).owners ??= []).push(row.userId);
  for (const row of await db.pairing.findMany()) roleOf(row).staticRoles.push(row.staticName);
}

async function readRelations(db: Transaction, policy: Policy): Promise<void> {
  for (const row of await db.delegation.findMany()) {
    addPeriod(policy, "delegation", { role: row.roleName, by: row.byId, to: row.toId, periods: [] }, row);
  }
  for (const { name, description, max, scope, underName } of await db.constraint.findMany()) {
    put(policy, "constraint", {
      name,
      description: description ?? undefined,
      roles: [],
      max,
      scope: scope ?? undefined,
      under: underName ?? undefined,
    });
  }
  for (const { constraintName, roleName } of await db.constraintRole.findMany())
    policy.constraint.get(constraintName)!.roles.push(roleName);
}
