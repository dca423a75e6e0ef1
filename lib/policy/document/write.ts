import { COLLECTION_STYLE, dump, visit, type Node } from "js-yaml";
import { groupBy } from "../../base/collections";
import { isRecord } from "../../base/json";
import { compareText } from "../../base/text/unicode";
import { LAYERS, SCOPES, type Attribute } from "../../rules/attributes";
import {
  entitiesOf,
  joinKey,
  keyOf,
  settingsOf,
  type Constraint,
  type Entities,
  type Kind,
  type Membership,
  type ObjectType,
  type Policy,
  type Requestable,
  type Role,
  type User,
} from "../model";
import type { Syntax } from "../syntax/source";
import { FORMAT } from "./read";

export type Mapping = Record<string, unknown>;

/** Leaves out what is unset, false or empty, since that is the default of every key it is used on. */
function compact(mapping: Mapping): Mapping {
  const isDefault = (value: unknown) =>
    value === undefined ||
    value === false ||
    ((Array.isArray(value) || isRecord(value)) && Object.keys(value).length === 0);
  return Object.fromEntries(Object.entries(mapping).filter(([, value]) => !isDefault(value)));
}

export function sortedEntities<K extends Kind>(policy: Policy, kind: K): Entities[K][] {
  return [...entitiesOf(policy, kind)].sort(([left], [right]) => compareText(left, right)).map(([, entity]) => entity);
}

function byName<T extends { name: string }>(entities: T[], write: (entity: T) => unknown): Mapping {
  return Object.fromEntries(entities.map((entity) => [entity.name, write(entity)]));
}

function writeAttribute({ type, dynamic, storeOnly, values, description }: Attribute): Mapping {
  return compact({ type, dynamic, storeOnly, values, description });
}

/** An attribute with nothing but a type is written as that type. */
const inShort = (written: Mapping) => (Object.keys(written).length === 1 ? written.type : written);

function writeObjectType({ description, operations, guarded }: ObjectType): Mapping {
  return { operations, ...compact({ guarded: compact(guarded), description }) };
}

function writeUser({ id, name, disabled, attributes }: User): Mapping {
  return compact({ id, name, disabled, attributes });
}

/** Its empty lists say something: that nobody may ask, or that nobody need approve. */
function writeRequestable({ by, approvals, maxDuration }: Requestable): Mapping {
  return { ...(by && { by }), approvals, maxDuration };
}

function writeRole(role: Role, memberships: Membership[] = []): Mapping {
  const { description, everyone, staticRoles, rule, schedule, inherits, permissions, delegable } = role;
  const members = memberships.flatMap(({ user, periods }) =>
    periods.map(({ from, until }) => (from || until ? compact({ user, from, until }) : user)),
  );
  return compact({
    description,
    everyone,
    staticRoles,
    rule,
    schedule: schedule && compact({ timezone: schedule.timezone, windows: schedule.windows }),
    inherits,
    permissions,
    delegable,
    owners: role.owners,
    requestable: role.requestable && writeRequestable(role.requestable),
    members,
  });
}

function writeConstraint({ description, roles, max, scope, under }: Constraint): Mapping {
  return compact({ description, roles, max, scope, under });
}

const WRITERS: { [K in Kind]: (entity: Entities[K]) => Mapping } = {
  settings: ({ timezone, sessions, subjectTypes }) => ({ timezone, sessions, subjectTypes }),
  attribute: writeAttribute,
  objectType: writeObjectType,
  user: writeUser,
  object: ({ type, id, attributes }) => compact({ type, id, attributes }),
  role: (role) => writeRole(role),
  membership: ({ periods }) => ({ periods }),
  constraint: writeConstraint,
  delegation: ({ periods }) => ({ periods }),
  test: (test) => JSON.parse(JSON.stringify(test)),
};

/** One entity as the body of a save. */
export const writeEntity = <K extends Kind>(kind: K, entity: Entities[K]) => WRITERS[kind](entity);

/** The policy as a document, in an order that depends on nothing but its content. */
export function documentOf(policy: Policy): Mapping {
  const all = <K extends Kind>(kind: K) => sortedEntities(policy, kind);
  const attributes = groupBy(all("attribute"), ({ scope }) => scope);
  const roles = groupBy(all("role"), ({ layer }) => layer);
  const members = groupBy(all("membership"), ({ layer, role }) => joinKey(layer, role));
  const roleSections = LAYERS.map((layer) => [
    `${layer}Roles`,
    byName(roles.get(layer) ?? [], (role) => writeRole(role, members.get(keyOf("role", role)))),
  ]);
  return compact({
    format: FORMAT,
    settings: WRITERS.settings(settingsOf(policy)),
    attributes: compact(
      Object.fromEntries(
        SCOPES.map((scope) => [
          scope,
          byName(attributes.get(scope) ?? [], (attribute) => inShort(writeAttribute(attribute))),
        ]),
      ),
    ),
    objectTypes: byName(all("objectType"), writeObjectType),
    users: all("user").map(writeUser),
    objects: all("object").map(WRITERS.object),
    ...Object.fromEntries(roleSections),
    constraints: byName(all("constraint"), writeConstraint),
    delegations: all("delegation").flatMap(({ role, by, to, periods }) =>
      periods.map(({ from, until }) => compact({ role, by, to, from, until })),
    ),
    tests: all("test").map(WRITERS.test),
  });
}

export const printPolicy = (policy: Policy, syntax: Syntax) => printDocument(documentOf(policy), syntax);

export function printDocument(document: Mapping, syntax: Syntax): string {
  if (syntax === "json") return `${JSON.stringify(document, null, 2)}\n`;
  return dump(document, {
    noRefs: true,
    lineWidth: -1,
    transform: (documents) =>
      visit(documents, (node) => {
        if (node.kind === "sequence" && fitsOnALine(node.items)) node.style = COLLECTION_STYLE.FLOW;
      }),
  });
}

const LONGEST_INLINE_LIST = 80;

/** Long lists get a line an item, so that a change to one shows as one line in a diff. */
function fitsOnALine(items: Node[]): boolean {
  const width = items.reduce((sum, item) => sum + (item.kind === "scalar" ? item.value.length + 2 : Infinity), 0);
  return width <= LONGEST_INLINE_LIST;
}
