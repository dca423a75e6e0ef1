import { addTo, groupBy, reach } from "../../base/collections";
import { own } from "../../base/json";
import { joinFew, quote } from "../../base/text/phrases";
import { vocabularyOf, type Attribute } from "../../rules/attributes";
import { checkRule } from "../../rules/check";
import type { Builtin } from "../../rules/expression";
import { ValueFlow, type FlowNode } from "../../rules/value-flow";
import { labelOf } from "../labels";
import {
  findAttribute,
  findRole,
  listedPermissions,
  type Permission,
  type PolicyView,
  type Role,
  type StoredObject,
  type User,
} from "../model";

/** Where a policy keeps names of one sort, such as users' ids, as far as its rules show. */
export interface NameUses {
  attributes: Attribute[];
  literals: Extract<FlowNode<Role>, { kind: "literal" }>[];
  /** The parts of rules that take such a name apart, or compare it with text that they work out. */
  opaque: Extract<FlowNode<Role>, { kind: "opaque" }>[];
  /** The other built-ins, and other meanings of this one, that such names are compared with. */
  alsoMeans: string[];
}

/** An object's id or an operation's name is unique only within its type, so it means one thing to each role. */
export interface Meaning {
  /** Whether a permission is one that the name is about. */
  is(served: Permission): boolean;
  /** Whether the same name is something else there. */
  clashes(served: Permission): boolean;
}

/** This user attribute holds a user's id, whether or not a rule compares it with one. */
const MANAGER_ATTRIBUTE = "manager";

export const OTHER_MEANING = "another type's";

/** Each role that has a valid rule, with that rule. */
export function* rulesIn(policy: PolicyView, vocabulary = vocabularyOf(policy.attribute.values())) {
  for (const role of [...policy.role.values()]) {
    const source = role.rule;
    const rule = source === undefined ? undefined : checkRule(source, role.layer, vocabulary).expression;
    if (source !== undefined && rule) yield { role, source, rule };
  }
}

/** A rule serves all its role's permissions, inherited ones too. */
function servedBy(policy: PolicyView, role: Role): Permission[] {
  const juniorsOf = ({ layer, inherits }: Role) => inherits.flatMap((name) => findRole(policy, layer, name) ?? []);
  return [...reach([role], juniorsOf)].flatMap((junior) => listedPermissions(policy, junior));
}

export function findNameUses(policy: PolicyView, builtin: Builtin, meaning?: Meaning): NameUses {
  const namesManagers = builtin === "user.id" && findAttribute(policy, "user", MANAGER_ATTRIBUTE)?.type === "string";
  return findUsesFrom(policy, builtin, namesManagers ? [`user.${MANAGER_ATTRIBUTE}`] : [], meaning);
}

/** Only what the rules themselves tie to the name. */
export const findNameUsesInRules = (policy: PolicyView, builtin: Builtin) => findUsesFrom(policy, builtin, []);

function findUsesFrom(policy: PolicyView, builtin: Builtin, otherPlaces: string[], meaning?: Meaning): NameUses {
  const flow = new ValueFlow<Role>();
  for (const { role, rule } of rulesIn(policy)) {
    flow.add(rule, role, (read) => {
      if (read !== builtin || !meaning) return [read];
      const served = servedBy(policy, role);
      return [...(served.some(meaning.is) ? [builtin] : []), ...(served.some(meaning.clashes) ? [OTHER_MEANING] : [])];
    });
  }
  const group = [...new Set([builtin, ...otherPlaces].flatMap((place) => [...flow.groupOf(place)]))];
  const places = new Set(group.flatMap((node) => (node.kind === "place" ? node.name : [])));
  places.delete(builtin);
  const attributes = [...policy.attribute.values()].filter(({ scope, name }) => places.delete(`${scope}.${name}`));
  return {
    attributes,
    literals: group.filter((node) => node.kind === "literal"),
    opaque: group.filter((node) => node.kind === "opaque"),
    alsoMeans: [...places],
  };
}

/** A rule or a stored value that holds a name. */
export interface NameHolder {
  name: string;
  kind: "role" | "user" | "object";
  entity: Role | User | StoredObject;
  /** Absent for a rule. */
  attribute?: string;
}

export const textsIn = (value: unknown) => [value].flat().filter((item) => typeof item === "string");

/** Gives undefined now and then, as a place to pause. */
export function* holdersIn(
  policy: PolicyView,
  { attributes, literals }: Pick<NameUses, "attributes" | "literals">,
): Iterable<NameHolder | undefined> {
  for (const { text, owner } of literals) yield { name: text, kind: "role", entity: owner };
  for (const kind of ["user", "object"] as const) {
    const held = attributes.filter(({ scope }) => scope === kind);
    for (const entity of held.length > 0 ? policy[kind].values() : []) {
      for (const { name: attribute } of held)
        for (const name of textsIn(own(entity.attributes, attribute))) yield { name, kind, entity, attribute };
      yield undefined;
    }
  }
}

/** By name, the holders of those names that are wanted. */
export function findHolders(
  policy: PolicyView,
  uses: Pick<NameUses, "attributes" | "literals">,
  isWanted: (name: string) => boolean,
): Map<string, NameHolder[]> {
  const holders = new Map<string, NameHolder[]>();
  for (const holder of holdersIn(policy, uses))
    if (holder && isWanted(holder.name)) addTo(holders, holder.name, holder);
  return holders;
}

const MOST_NAMED = 5;

function shortLabelOf({ kind, entity }: NameHolder): string {
  return "type" in entity ? `${entity.type} ${quote(entity.id)}` : labelOf(kind, entity);
}

/** Such as: the rule of static role "boss", and in the owner of diary "1" and diary "2". */
export function holdersInWords(holders: NameHolder[]): string {
  const places = [...groupBy(holders, ({ attribute }) => attribute ?? "")].map(([attribute, ofOne]) => {
    const labels = [...new Set(ofOne.map(shortLabelOf))];
    return `the ${attribute || "rule"} of ${joinFew(labels, MOST_NAMED)}`;
  });
  return places.join(", and in ");
}
