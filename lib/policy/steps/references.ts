import { nfc } from "../../base/text/unicode";
import type { Layer, Scope } from "../../rules/attributes";
import type { Change } from "../changes";
import { joinKey, type AttributeValues, type Entities, type Kind, type Role } from "../model";
import { textsIn } from "../renames/name-uses";
import { rolesNamedBy } from "../requestable";

/** Stands for a name as a stored value or a rule's literal, where nothing says what sort of thing it names. */
export const idOfValue = (name: string) => joinKey("value", name);

const QUOTED = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g;
const ATTRIBUTE_READ = /\b(user|object|action|context)\s*(?:\.|\[\s*["'])\s*(\w+)/g;

function textOfLiteral(quoted: string): string {
  try {
    return nfc(JSON.parse(quoted));
  } catch {
    return quoted.slice(1, -1);
  }
}

/** By its text, since the rule may no longer fit the declarations. Finding too much costs only a needless clash. */
export function referencesOfRule(source = ""): string[] {
  const literals = (source.match(QUOTED) ?? []).map((quoted) => idOfValue(textOfLiteral(quoted)));
  const attributes = [...source.matchAll(ATTRIBUTE_READ)].map(([, scope = "", name = ""]) =>
    joinKey("attribute", scope, name),
  );
  return [...literals, ...attributes];
}

function referencesOfValues(scope: Scope, values: AttributeValues): string[] {
  return Object.entries(values).flatMap(([name, value]) => [
    joinKey("attribute", scope, name),
    ...textsIn(value).map(idOfValue),
  ]);
}

const roleIds = (layer: Layer, names: string[]) => names.map((name) => joinKey("role", layer, name));

/** The ids of the users and the other roles that a role names. */
export const partiesTo = (role: Role) => [
  ...roleIds(role.layer, role.inherits),
  ...roleIds("static", [...role.staticRoles, ...rolesNamedBy(role)]),
  ...(role.owners ?? []).map((id) => joinKey("user", id)),
];

const REFERENCES: { [K in Kind]?: (entity: Entities[K]) => string[] } = {
  user: ({ attributes }) => referencesOfValues("user", attributes),
  object: ({ attributes }) => referencesOfValues("object", attributes),
  role: (role) => [
    ...partiesTo(role),
    ...Object.entries(role.permissions).flatMap(([type, operations]) => [
      joinKey("objectType", type),
      ...operations.map((operation) => joinKey("operation", type, operation)),
    ]),
    ...referencesOfRule(role.rule),
  ],
  constraint: ({ roles, under }) => [
    ...roleIds("static", roles),
    ...roleIds("dynamic", under === undefined ? [] : [under]),
  ],
};

const referencesOf = <K extends Kind>(kind: K, entity: Entities[K] | null) =>
  (entity && REFERENCES[kind]?.(entity)) ?? [];

/** The ids of what a change starts to refer to, beside the names in its key. */
export function newReferencesOf({ kind, before, after }: Change): string[] {
  const had = new Set(referencesOf(kind, before));
  return referencesOf(kind, after).filter((id) => !had.has(id));
}
