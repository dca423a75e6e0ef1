import type { JsonObject } from "../base/json";
import type { Attribute, AttributeValue, Layer, Scope } from "../rules/attributes";
import type { Schedule } from "../rules/schedule";

export const NARROWING_LAYERS = ["dynamic", "object"] as const;
export type NarrowingLayer = (typeof NARROWING_LAYERS)[number];

/** In a role's permissions, every operation of the type, present and future. */
export const ALL_OPERATIONS = "*";

export const REASONS = [
  "unknown_user",
  "user_disabled",
  "no_session",
  "unknown_permission",
  "bad_attribute",
  "no_static_role",
  "no_dynamic_role",
  "no_object_role",
] as const;
export type Reason = (typeof REASONS)[number];

export interface Settings {
  timezone: string;
  sessions: "optional" | "required";
  subjectTypes: string[];
}

export interface ObjectType {
  name: string;
  operations: string[];
  guarded: Record<NarrowingLayer, string[]>;
  description?: string;
}

export type AttributeValues = Record<string, AttributeValue>;

export interface User {
  id: string;
  name?: string;
  disabled: boolean;
  attributes: AttributeValues;
}

export interface StoredObject {
  type: string;
  id: string;
  attributes: AttributeValues;
}

/** A stage that nobody can decide falls to the administrators, and one whose role is deleted becomes theirs. */
export const NAMED_STAGES = ["manager", "owner", "administrator"] as const;
export type Stage = (typeof NAMED_STAGES)[number] | { role: string };

/** The terms on which a user may ask for a role. */
export interface Requestable {
  /** Holders of any of these static roles may ask. Without it every enabled user may, and with none in it nobody. */
  by?: string[];
  /** In order. With none, it is self-activation. */
  approvals: Stage[];
  /** In ISO 8601. */
  maxDuration: string;
}

export interface Role {
  layer: Layer;
  name: string;
  description?: string;
  permissions: Record<string, string[]>;
  inherits: string[];
  everyone: boolean;
  rule?: string;
  /** Static roles only. */
  delegable: boolean;
  /** Static roles only. It is absent where there are none, as in what older releases logged. */
  owners?: string[];
  /** Static roles only. */
  requestable?: Requestable;
  /** Dynamic and object roles only. */
  staticRoles: string[];
  /** Dynamic roles only. */
  schedule?: Schedule;
}

/** RFC 3339 instants in UTC. `from` is included and `until` is not; an absent end is open. */
export interface Period {
  from?: string;
  until?: string;
}

/** Apart from its role, so that one assignment is one small change however large the role is. */
export interface Membership {
  layer: Layer;
  role: string;
  user: string;
  periods: Period[];
}

export interface Constraint {
  name: string;
  description?: string;
  roles: string[];
  max: number;
  /** Exactly one of scope and under is set. */
  scope?: "assignment" | "session";
  under?: string;
}

export const formOfConstraint = ({ scope }: Constraint) => scope ?? "under";

export interface Delegation {
  role: string;
  by: string;
  to: string;
  periods: Period[];
}

export interface PolicyTest {
  name: string;
  user: string;
  operation: string;
  object: { type: string; id: string; attributes?: JsonObject };
  context?: JsonObject;
  userAttributes?: JsonObject;
  actionAttributes?: JsonObject;
  at?: string;
  activeRoles?: string[];
  expect: "allow" | "deny";
  reason?: Reason;
}

export interface Entities {
  settings: Settings;
  attribute: Attribute;
  objectType: ObjectType;
  user: User;
  object: StoredObject;
  role: Role;
  membership: Membership;
  constraint: Constraint;
  delegation: Delegation;
  test: PolicyTest;
}
export type Kind = keyof Entities;

/** A policy is its entities, each under its key. Entities are plain data and are never changed in place. */
export type Policy = { readonly [K in Kind]: Map<string, Entities[K]> };

/** All that checking reads of a policy. */
export type PolicyView = { readonly [K in Kind]: EntityView<Entities[K]> };

export interface EntityView<Entity> {
  get(key: string): Entity | undefined;
  has(key: string): boolean;
  keys(): Iterable<string>;
  values(): Iterable<Entity>;
}

const KEY_PARTS: { [K in Kind]: (entity: Entities[K]) => string[] } = {
  settings: () => [],
  attribute: ({ scope, name }) => [scope, name],
  objectType: ({ name }) => [name],
  user: ({ id }) => [id],
  object: ({ type, id }) => [type, id],
  role: ({ layer, name }) => [layer, name],
  membership: ({ layer, role, user }) => [layer, role, user],
  constraint: ({ name }) => [name],
  delegation: ({ role, by, to }) => [role, by, to],
  test: ({ name }) => [name],
};

/** The fields that hold those parts. */
export const KEY_FIELDS: Record<Kind, string[]> = {
  settings: [],
  attribute: ["scope", "name"],
  objectType: ["name"],
  user: ["id"],
  object: ["type", "id"],
  role: ["layer", "name"],
  membership: ["layer", "role", "user"],
  constraint: ["name"],
  delegation: ["role", "by", "to"],
  test: ["name"],
};

/** In an order in which an entity refers only to its own kind and to earlier ones. */
export const KINDS = Object.keys(KEY_PARTS) as Kind[];

/** No name holds a NUL, so joined keys are unambiguous, and sort by their parts. */
export const joinKey = (...parts: string[]) => parts.join("\0");
export const keyPartsOf = <K extends Kind>(kind: K, entity: Entities[K]) => KEY_PARTS[kind](entity);
export const keyOf = <K extends Kind>(kind: K, entity: Entities[K]) => keyPartsOf(kind, entity).join("\0");

export function entitiesOf<K extends Kind>(policy: Policy, kind: K): Map<string, Entities[K]> {
  return policy[kind] as Map<string, Entities[K]>;
}

export function put<K extends Kind>(policy: Policy, kind: K, entity: Entities[K]): void {
  entitiesOf(policy, kind).set(keyOf(kind, entity), entity);
}

export const DEFAULT_SETTINGS: Settings = { timezone: "UTC", sessions: "optional", subjectTypes: ["user"] };

export function emptyPolicy(): Policy {
  const policy = Object.fromEntries(KINDS.map((kind) => [kind, new Map()])) as Policy;
  put(policy, "settings", DEFAULT_SETTINGS);
  return policy;
}

export function copyPolicy(policy: Policy): Policy {
  return Object.fromEntries(KINDS.map((kind) => [kind, new Map(entitiesOf(policy, kind))])) as Policy;
}

export type EntityLists = [Kind, Entities[Kind][]][];

/** The entities as they are now. Listing them is many times quicker than copying the policy. */
export const entityLists = (policy: Policy): EntityLists => KINDS.map((kind) => [kind, [...policy[kind].values()]]);

export const sizeOf = (policy: Policy) => KINDS.reduce((sum, kind) => sum + policy[kind].size, 0);
export const isEmptyPolicy = (policy: Policy) => KINDS.every((kind) => kind === "settings" || policy[kind].size === 0);
export const settingsOf = (policy: Policy) => policy.settings.get(joinKey())!;
export const findRole = (policy: PolicyView, layer: Layer, name: string) => policy.role.get(joinKey(layer, name));
export const findObject = (policy: Policy, type: string, id: string) => policy.object.get(joinKey(type, id));
export const findAttribute = (policy: PolicyView, scope: Scope, name: string) =>
  policy.attribute.get(joinKey(scope, name));
export const rolesOf = (policy: PolicyView, layer: Layer) =>
  [...policy.role.values()].filter((role) => role.layer === layer);
export const displayName = (user: Pick<User, "id" | "name">) => user.name ?? user.id;

export function blankRole(layer: Layer, name: string): Role {
  return { layer, name, permissions: {}, inherits: [], everyone: false, delegable: false, staticRoles: [] };
}

export interface Permission {
  type: string;
  operation: string;
}

/** What a role lists itself, with "*" spelled out. */
export function listedPermissions(policy: PolicyView, role: Role): Permission[] {
  return Object.entries(role.permissions).flatMap(([type, operations]) =>
    (operations.includes(ALL_OPERATIONS) ? (policy.objectType.get(type)?.operations ?? []) : operations).map(
      (operation) => ({ type, operation }),
    ),
  );
}
