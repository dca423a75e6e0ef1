import { reach } from "../../base/collections";
import { own } from "../../base/json";
import { capitalize, quote } from "../../base/text/phrases";
import { vocabularyOf, type Attribute, type Layer } from "../../rules/attributes";
import { checkRule } from "../../rules/check";
import type { Builtin, Expression } from "../../rules/expression";
import { comparedWith, withAttributeRenamed, withNameChanged } from "../../rules/rewrite";
import { labelOf } from "../labels";
import {
  findRole,
  listedPermissions,
  type AttributeValues,
  type Permission,
  type PolicyTest,
  type Role,
} from "../model";
import { editError, type Workspace } from "./workspace";

// What refers to a thing follows it when it is renamed, and lets go of it when it is deleted (no new name).

const swapIn = (names: string[], from: string, to?: string) =>
  names.flatMap((name) => (name === from ? (to ?? []) : name));

function swapKey<Value>(record: Record<string, Value>, from: string, to?: string): Record<string, Value> {
  return Object.fromEntries(
    Object.entries(record).flatMap(([key, value]) =>
      key !== from ? [[key, value]] : to === undefined ? [] : [[to, value]],
    ),
  );
}

/** Tests may name what does not exist, so they follow a rename and are left alone by a deletion. */
function reviseTests(
  space: Workspace,
  to: string | undefined,
  revise: (test: PolicyTest, to: string) => Partial<PolicyTest> | false | undefined,
) {
  if (to !== undefined) space.revise("test", (test) => ({ ...test, ...revise(test, to) }));
}

function reviseRules(space: Workspace, rewrite: (source: string, rule: Expression, role: Role) => string): void {
  const vocabulary = vocabularyOf(space.policy.attribute.values());
  space.revise("role", (role) => {
    const rule = role.rule === undefined ? undefined : checkRule(role.rule, role.layer, vocabulary).expression;
    const rewritten = rule && rewrite(role.rule!, rule, role);
    return rewritten === role.rule ? role : { ...role, rule: rewritten };
  });
}

/** A rule serves all its role's permissions. Where the name also means something else among them, it cannot follow. */
function followInRules(
  space: Workspace,
  builtin: Builtin,
  from: string,
  to: string,
  meaning?: { is(listed: Permission): boolean; clashes(listed: Permission): boolean },
) {
  const { policy } = space;
  reviseRules(space, (source, rule, role) => {
    const rewritten = withNameChanged(source, rule, builtin, from, to);
    if (!meaning || (rewritten === source && withNameChanged(source, rule, builtin, to, from) === source))
      return rewritten;
    const stored = findRole(policy, role.layer, role.name)!;
    const served = [
      ...reach([stored], ({ layer, inherits }) => inherits.map((name) => findRole(policy, layer, name)!)),
    ].flatMap((junior) => listedPermissions(policy, junior));
    if (!served.some(meaning.is)) return source;
    if (!served.some(meaning.clashes)) return rewritten;
    throw editError(
      "invalid",
      `${capitalize(labelOf("role", role))} has a rule that names ${quote(from)} or ${quote(to)} for several object types, so it cannot follow. Change that rule first.`,
    );
  });
}

export function followUser(space: Workspace, from: string, to?: string): void {
  space.revise("membership", (member) =>
    member.user !== from ? member : to === undefined ? null : { ...member, user: to },
  );
  space.revise("delegation", (loan) => {
    if (loan.by !== from && loan.to !== from) return loan;
    return to === undefined
      ? null
      : { ...loan, by: loan.by === from ? to : loan.by, to: loan.to === from ? to : loan.to };
  });
  reviseTests(space, to, (test, user) => test.user === from && { user });
  if (to === undefined) return;
  space.renames.push({ kind: "user", from, to });
  followInRules(space, "user.id", from, to);

  // An attribute that a rule compares with user.id holds ids. Left behind, "not one's own" would stop applying.
  const holdsIds = { user: new Set<string>(), object: new Set<string>() };
  reviseRules(space, (source, rule) => {
    for (const other of comparedWith(rule, "user.id"))
      if (other.kind === "attribute") own(holdsIds, other.scope)?.add(other.name);
    return source;
  });
  for (const scope of ["user", "object"] as const) {
    space.revise(scope, (entity) => {
      const stale = [...holdsIds[scope]].filter((name) => [own(entity.attributes, name)].flat().includes(from));
      const followed = stale.map((name) => [
        name,
        Array.isArray(entity.attributes[name]) ? swapIn(entity.attributes[name], from, to) : to,
      ]);
      return stale.length === 0
        ? entity
        : { ...entity, attributes: { ...entity.attributes, ...(Object.fromEntries(followed) as AttributeValues) } };
    });
  }
}

export function followRole(space: Workspace, layer: Layer, from: string, to?: string): void {
  const isStatic = layer === "static";
  space.revise("role", (role) => {
    if (role.layer === layer && role.inherits.includes(from))
      return { ...role, inherits: swapIn(role.inherits, from, to) };
    return isStatic && role.staticRoles.includes(from)
      ? { ...role, staticRoles: swapIn(role.staticRoles, from, to) }
      : role;
  });
  space.revise("membership", (member) =>
    member.layer !== layer || member.role !== from ? member : to === undefined ? null : { ...member, role: to },
  );
  space.revise("constraint", (constraint) => {
    if (layer === "dynamic" && constraint.under === from) return to === undefined ? null : { ...constraint, under: to };
    if (!isStatic || !constraint.roles.includes(from)) return constraint;
    const roles = swapIn(constraint.roles, from, to);
    return to === undefined && roles.length <= constraint.max ? null : { ...constraint, roles };
  });
  if (!isStatic) return;
  space.revise("delegation", (loan) => (loan.role !== from ? loan : to === undefined ? null : { ...loan, role: to }));
  reviseTests(space, to, ({ activeRoles }) => activeRoles && { activeRoles: swapIn(activeRoles, from, to) });
  if (to !== undefined) space.renames.push({ kind: "staticRole", from, to });
}

export function followObjectType(space: Workspace, from: string, to?: string): void {
  space.revise("object", (object) =>
    object.type !== from ? object : to === undefined ? null : { ...object, type: to },
  );
  space.revise("role", (role) =>
    Object.hasOwn(role.permissions, from) ? { ...role, permissions: swapKey(role.permissions, from, to) } : role,
  );
  reviseTests(space, to, ({ object }, type) => object.type === from && { object: { ...object, type } });
  if (to === undefined) return;
  space.renames.push({ kind: "objectType", from, to });
  followInRules(space, "object.type", from, to);
}

export function followOperation(space: Workspace, type: string, from: string, to?: string): void {
  space.revise("role", (role) => {
    const listed = own(role.permissions, type);
    return listed?.includes(from)
      ? { ...role, permissions: { ...role.permissions, [type]: swapIn(listed, from, to) } }
      : role;
  });
  reviseTests(space, to, (test, operation) => test.object.type === type && test.operation === from && { operation });
  if (to === undefined) return;
  space.renames.push({ kind: "operation", type, from, to });
  followInRules(space, "action.name", from, to, {
    is: (listed) => listed.type === type && listed.operation === from,
    clashes: (listed) => listed.type !== type && (listed.operation === from || listed.operation === to),
  });
}

export function followObject(space: Workspace, type: string, from: string, to: string): void {
  reviseTests(
    space,
    to,
    ({ object }, id) => object.type === type && object.id === from && { object: { ...object, id } },
  );
  followInRules(space, "object.id", from, to, {
    is: (listed) => listed.type === type,
    clashes: (listed) => listed.type !== type,
  });
}

/** A rule that reads a deleted attribute is left as it is, so that the deletion is refused with that rule's name. */
export function followAttribute(space: Workspace, { scope, name: from }: Attribute, to?: string): void {
  if (scope === "user" || scope === "object") {
    space.revise(scope, (entity) =>
      Object.hasOwn(entity.attributes, from) ? { ...entity, attributes: swapKey(entity.attributes, from, to) } : entity,
    );
  }
  if (to === undefined) return;
  reviseRules(space, (source, rule) => withAttributeRenamed(source, rule, scope, from, to));
  reviseTests(space, to, (test) => {
    if (scope === "object")
      return (
        test.object.attributes && { object: { ...test.object, attributes: swapKey(test.object.attributes, from, to) } }
      );
    const field = scope === "context" ? scope : (`${scope}Attributes` as const);
    return test[field] && { [field]: swapKey(test[field], from, to) };
  });
}
