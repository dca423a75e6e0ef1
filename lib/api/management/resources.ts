import { capitalize } from "../../base/text/phrases";
import { hasPeriods, namingFieldsOf } from "../../operations/policy/entity-address";
import {
  ATTRIBUTE,
  CONSTRAINT,
  DELEGATION,
  DOCUMENT,
  listOf,
  MEMBER,
  NAME,
  OBJECT,
  OBJECT_TYPE,
  PERIOD,
  ROLES,
  SCHEDULE,
  SETTINGS,
  shape,
  TEST,
  USER,
  type Schema,
} from "../../policy/document/schemas";
import type { Kind } from "../../policy/model";
import { LAYERS, type Layer } from "../../rules/attributes";

/** One kind of entity, as the API addresses it. */
export interface Resource {
  kind: Kind;
  /** Of one entity. Without its trailing variables, it is the list's. */
  path: string;
  /** The part of the key that the path's fixed text stands for. */
  layer?: Layer;
  group: string;
  /** In the OpenAPI description, that of what is sent. What is read has the fields that name it, too. */
  name: string;
  schema: ReturnType<typeof shape>;
}

const PERIODS = shape({ periods: listOf(PERIOD) }, ["periods"]);
const WHOLE = "The whole policy";
const THINGS = "Users and objects";

function resourcesOfLayer(layer: Layer): Resource[] {
  const path = `/${layer}-roles/{role}`;
  return [
    { kind: "role", path, layer, group: "Roles", name: `${capitalize(layer)}Role`, schema: ROLES[layer] },
    { kind: "membership", path: `${path}/members/{user}`, layer, group: "Roles", name: "Periods", schema: PERIODS },
  ];
}

export const RESOURCES: Resource[] = [
  { kind: "settings", path: "/settings", group: WHOLE, name: "Settings", schema: SETTINGS },
  { kind: "user", path: "/users/{id}", group: THINGS, name: "User", schema: USER },
  { kind: "object", path: "/objects/{type}/{id}", group: THINGS, name: "PolicyObject", schema: OBJECT },
  { kind: "objectType", path: "/object-types/{name}", group: THINGS, name: "ObjectType", schema: OBJECT_TYPE },
  { kind: "attribute", path: "/attributes/{scope}/{name}", group: THINGS, name: "Attribute", schema: ATTRIBUTE },
  ...LAYERS.flatMap(resourcesOfLayer),
  { kind: "constraint", path: "/constraints/{name}", group: "Roles", name: "Constraint", schema: CONSTRAINT },
  { kind: "delegation", path: "/delegations/{role}/{by}/{to}", group: "Roles", name: "Periods", schema: PERIODS },
  { kind: "test", path: "/tests/{name}", group: WHOLE, name: "Test", schema: TEST },
];

export const readNameOf = ({ kind, name }: Resource) => `${hasPeriods(kind) ? capitalize(kind) : name}Resource`;
export const sentNameOf = ({ kind, name }: Resource) => (hasPeriods(kind) ? "PeriodsBody" : `${name}Body`);

function partsOf(resource: Resource): [name: string, schema: Schema][] {
  const { kind, name, schema } = resource;
  const naming = namingFieldsOf(kind);
  const properties = { ...Object.fromEntries(naming.map((field) => [field, NAME])), ...schema.properties };
  const required = schema.required.filter((field) => !naming.includes(field));
  const sent = hasPeriods(kind) ? { anyOf: [PERIOD, PERIODS] } : shape(properties, required);
  return [
    [name, schema],
    [readNameOf(resource), shape(properties, [...naming, ...required])],
    [sentNameOf(resource), sent],
  ];
}

/** The schemas of the policy document and its parts, by their names in the OpenAPI description. */
export const DOCUMENT_PARTS: Record<string, Schema> = {
  PolicyDocument: DOCUMENT,
  Period: PERIOD,
  Member: MEMBER,
  Schedule: SCHEDULE,
  Delegation: DELEGATION,
  ...Object.fromEntries(RESOURCES.flatMap(partsOf)),
};
