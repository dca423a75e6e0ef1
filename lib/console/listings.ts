import { attributesOf, listed } from "../analysis/access/catalog";
import { holderCount, holderDetails, type Holder } from "../analysis/access/role-holders";
import { permissionsOf } from "../analysis/access/ways";
import type { Conflict } from "../analysis/conflicts/conflicts";
import { runPolicyTest } from "../analysis/simulation/policy-tests";
import { own } from "../base/json";
import { ListSearch } from "../base/text/search";
import type { RoleNode } from "../engine/nodes";
import { periodContains, spanOf } from "../engine/periods";
import {
  displayName,
  formOfConstraint,
  type AttributeValues,
  type Constraint,
  type Delegation,
  type ObjectType,
  type Role,
  type StoredObject,
  type User,
} from "../policy/model";
import type { Attribute } from "../rules/attributes";
import type { Model } from "./model";
import type { Listing, SortValue } from "./paging";

// How each list is searched, filtered and sorted, for its page and for its export alike.

export type Setting = Pick<Model, "engine" | "now">;

const textOfValues = (values: AttributeValues) => Object.values(values).join(" ");

export const columnOfAttribute = ({ name }: Attribute) => `value:${name}`;

export function plainValue(values: AttributeValues, { name }: Attribute): SortValue {
  const value = own(values, name);
  return typeof value === "object" ? value.join("; ") : value;
}

const sortsByValue = (attributes: Attribute[]) =>
  Object.fromEntries(
    attributes.map((attribute) => [
      columnOfAttribute(attribute),
      (holder: { attributes: AttributeValues }) => plainValue(holder.attributes, attribute),
    ]),
  );

const USERS = new ListSearch<User>(({ id, name = "", attributes }) => `${id} ${name} ${textOfValues(attributes)}`);
const OBJECTS = new ListSearch<StoredObject>(({ id, type, attributes }) => `${id} ${type} ${textOfValues(attributes)}`);

export const heldBy = ({ engine, now }: Setting, { id }: User) =>
  engine.holdings.of(engine.directory.users.get(id)!, now).held;

export const userListing = (setting: Setting): Listing<User> => ({
  text: USERS,
  sorts: { name: displayName, id: ({ id }) => id, ...sortsByValue(attributesOf(setting.engine, "user")) },
  filters: {
    role: (user, name) => heldBy(setting, user).roles.has(setting.engine.graph.roles.static.get(name)!),
    state: (user, state) =>
      state === "conflict" ? heldBy(setting, user).breaches.length > 0 : user.disabled === (state === "disabled"),
  },
});

export const objectListing = ({ engine }: Setting): Listing<StoredObject> => ({
  text: OBJECTS,
  sorts: { id: ({ id }) => id, type: ({ type }) => type, ...sortsByValue(attributesOf(engine, "object")) },
  filters: { type: ({ type }, wanted) => type === wanted },
});

export const nodeOf = ({ engine }: Setting, { layer, name }: Role) => engine.graph.roles[layer].get(name)!;

export const roleListing = (setting: Setting): Listing<Role> => ({
  text: ({ name, description, rule }) => `${name} ${description ?? ""} ${rule ?? ""}`,
  sorts: {
    name: ({ name }) => name,
    holders: (role) => holderCount(setting.engine, nodeOf(setting, role), setting.now),
    permissions: (role) => permissionsOf(setting.engine, nodeOf(setting, role)).length,
  },
  filters: { type: (role, type) => Object.hasOwn(role.permissions, type) },
});

export const memberListing = ({ engine, now }: Setting, node: RoleNode): Listing<Holder> => ({
  text: ({ entry: { user } }) => `${user.id} ${user.name ?? ""}`,
  sorts: { user: ({ entry }) => displayName(entry.user), state: ({ state }) => state },
  filters: {
    state: ({ state }, wanted) => state === wanted,
    why: (holder, kind) => holderDetails(engine, holder, node, now).grounds.some((ground) => ground.kind === kind),
  },
});

export function stateOfDelegation({ engine, now }: Setting, delegation: Delegation) {
  if (delegation.periods.some((period) => periodContains(period, now)))
    return engine.holdings.lenderMayLend(delegation, now) ? "in force" : "lender lacks it";
  return delegation.periods.some((period) => spanOf(period).from > now) ? "not yet" : "ended";
}

export function delegationListing(setting: Setting): Listing<Delegation> {
  const nameOf = (id: string) => displayName(setting.engine.policy.user.get(id)!);
  const stateOf = (delegation: Delegation) => stateOfDelegation(setting, delegation);
  return {
    text: ({ role, by, to }) => `${role} ${by} ${nameOf(by)} ${to} ${nameOf(to)}`,
    sorts: { role: ({ role }) => role, by: ({ by }) => nameOf(by), to: ({ to }) => nameOf(to), state: stateOf },
    filters: { state: (delegation, state) => stateOf(delegation) === state },
  };
}

export const CONSTRAINT_LISTING: Listing<Constraint> = {
  text: ({ name, description, roles }) => `${name} ${description ?? ""} ${roles.join(" ")}`,
  sorts: { name: ({ name }) => name, form: formOfConstraint },
  filters: { form: (constraint, form) => formOfConstraint(constraint) === form },
};

export function conflictListing({ engine }: Setting): Listing<Conflict> {
  const nameOf = (id: string) => displayName(engine.policy.user.get(id)!);
  return {
    text: ({ user, constraint }) => `${user} ${nameOf(user)} ${constraint}`,
    sorts: { user: ({ user }) => nameOf(user), constraint: ({ constraint }) => constraint },
  };
}

export const testResults = ({ engine, now }: Setting) =>
  listed(engine, "test").map((test) => ({ test, ...runPolicyTest(engine, test, now) }));

export const TEST_LISTING: Listing<ReturnType<typeof testResults>[number]> = {
  text: ({ test }) => `${test.name} ${test.user} ${test.operation} ${test.object.type}`,
  sorts: { name: ({ name }) => name, state: ({ passed }) => passed },
  filters: { state: ({ passed }, state) => passed === (state === "passing") },
};

export const ATTRIBUTE_LISTING: Listing<Attribute> = {
  text: ({ scope, name, description }) => `${scope}.${name} ${description ?? ""}`,
  sorts: { name: ({ scope, name }) => `${scope}.${name}`, type: ({ type }) => type },
  filters: { scope: ({ scope }, wanted) => scope === wanted },
};

export const OBJECT_TYPE_LISTING: Listing<ObjectType> = {
  text: ({ name, description, operations }) => `${name} ${description ?? ""} ${operations.join(" ")}`,
  sorts: { name: ({ name }) => name, operations: ({ operations }) => operations.length },
};

export const accountListing = <Account extends Record<"name" | "email" | "role", string>>(): Listing<Account> => ({
  text: ({ name, email }) => `${name} ${email}`,
  sorts: { name: ({ name }) => name, email: ({ email }) => email, role: ({ role }) => role },
  filters: { role: ({ role }, wanted) => role === wanted },
});

export const keyListing = <Key extends Record<"name" | "prefix", string>>(): Listing<Key> => ({
  text: ({ name, prefix }) => `${name} ${prefix}`,
  sorts: { name: ({ name }) => name },
});

export const DRAFT_LISTING = {
  text: ({ name, author }) => `${name} ${author}`,
  sorts: { name: ({ name }) => name, author: ({ author }) => author },
} satisfies Listing<{ name: string; author: string }>;
