import { isEmptyRecord, own } from "../../base/json";
import { quote, quoteFew } from "../../base/text/phrases";
import { callerMaySet, vocabularyOf, type Attribute, type Layer } from "../../rules/attributes";
import { partsOf, type Expression } from "../../rules/expression";
import { withAttributeRenamed } from "../../rules/rewrite";
import { keyPartsOf, type Entities, type Kind, type PolicyTest, type StoredObject } from "../model";
import { followName, withSentValues } from "../renames/follow-name";
import { rulesIn } from "../renames/name-uses";
import { renameOf } from "../renames/rename";
import { rolesNamedBy, withRoleSwapped } from "../requestable";
import type { Workspace } from "./workspace";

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

const deniedUnder = (from: string, to: string) =>
  `Applications must ask about ${quote(to)} from now on. A request that names ${quote(from)} will be denied.`;

/** Tests may name what does not exist, so they follow a rename and are left alone by a deletion. */
function reviseTests(
  space: Workspace,
  to: string | undefined,
  revise: (test: PolicyTest, to: string) => Partial<PolicyTest> | false | undefined,
) {
  if (to !== undefined) space.revise("test", (test) => ({ ...test, ...revise(test, to) }));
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
  space.revise("role", (role) => {
    if (!role.owners?.includes(from)) return role;
    const owners = swapIn(role.owners, from, to);
    return { ...role, owners: owners.length > 0 ? owners : undefined };
  });
  reviseTests(space, to, (test, user) => test.user === from && { user });
  if (to === undefined) return;
  space.notices.push(deniedUnder(from, to));
  followName(space, { builtin: "user.id", from, to });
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
  space.revise("role", (role) =>
    role.requestable && rolesNamedBy(role).includes(from)
      ? { ...role, requestable: withRoleSwapped(role.requestable, from, to) }
      : role,
  );
  space.revise("delegation", (loan) => (loan.role !== from ? loan : to === undefined ? null : { ...loan, role: to }));
  reviseTests(space, to, ({ activeRoles }) => activeRoles && { activeRoles: swapIn(activeRoles, from, to) });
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
  space.notices.push(deniedUnder(from, to));
  followName(space, { builtin: "object.type", from, to });
}

/** Call it while the object type still has the old name. */
export function followOperation(space: Workspace, type: string, from: string, to?: string): void {
  if (to !== undefined) {
    space.renames.push({ kind: "operation", type, from, to });
    space.notices.push(deniedUnder(from, to));
    followName(
      space,
      { builtin: "action.name", from, to },
      {
        is: (served) => served.type === type && served.operation === from,
        clashes: (served) => served.type !== type && (served.operation === from || served.operation === to),
      },
    );
  }
  space.revise("role", (role) => {
    const listed = own(role.permissions, type);
    return listed?.includes(from)
      ? { ...role, permissions: { ...role.permissions, [type]: swapIn(listed, from, to) } }
      : role;
  });
  reviseTests(space, to, (test, operation) => test.object.type === type && test.operation === from && { operation });
}

function followObject(space: Workspace, { type, id: from, attributes }: StoredObject, to: string): void {
  if (!isEmptyRecord(attributes))
    space.notices.push(
      `Applications must ask about ${quote(to)} from now on. A request for ${quote(from)} is still decided, but without the stored values.`,
    );
  reviseTests(
    space,
    to,
    ({ object }, id) => object.type === type && object.id === from && { object: { ...object, id } },
  );
  followName(
    space,
    { builtin: "object.id", from, to },
    {
      is: (listed) => listed.type === type,
      clashes: (listed) => listed.type !== type,
    },
  );
}

/** A rule that reads a deleted attribute is left as it is, so that the deletion is refused with that rule's name. */
export function followAttribute(space: Workspace, attribute: Attribute, to?: string): void {
  const { scope, name: from } = attribute;
  if (scope === "user" || scope === "object") {
    space.revise(scope, (entity) =>
      Object.hasOwn(entity.attributes, from) ? { ...entity, attributes: swapKey(entity.attributes, from, to) } : entity,
    );
  }
  if (to === undefined) return;
  const withOldName = vocabularyOf([...space.view.attribute.values(), attribute]);
  const askingIfSet: string[] = [];
  const asksIfSet = (part: Expression) => part.kind === "has" && part.scope === scope && part.name === from;
  for (const { role, source, rule } of rulesIn(space.view, withOldName)) {
    if (partsOf(rule).some(asksIfSet)) askingIfSet.push(role.name);
    const rewritten = withAttributeRenamed(source, rule, scope, from, to);
    if (rewritten !== source) space.put("role", { ...role, rule: rewritten });
  }
  space.revise("test", (test) => withSentValues(test, scope, (sent) => swapKey(sent, from, to)));
  if (!callerMaySet(attribute)) return;
  space.notices.push(
    `Applications that send ${scope}.${from} must send it as ${to} from now on. Under the old name it is ignored, and the rules find it missing.`,
  );
  if (askingIfSet.length > 0)
    space.notices.push(
      `Until they do, ${quoteFew(askingIfSet)} may allow what is denied today, because a rule there asks whether ${scope}.${to} is set.`,
    );
}

const FOLLOW_RENAME: { [K in Kind]?: (space: Workspace, stored: Entities[K], saved: Entities[K]) => void } = {
  user: (space, stored, saved) => followUser(space, stored.id, saved.id),
  role: (space, stored, saved) => followRole(space, stored.layer, stored.name, saved.name),
  objectType: (space, stored, saved) => followObjectType(space, stored.name, saved.name),
  object: (space, stored, saved) => followObject(space, stored, saved.id),
  attribute: (space, stored, saved) => followAttribute(space, stored, saved.name),
};

/** Call it once the entity is under its new name. */
export function followRename<K extends Kind>(space: Workspace, kind: K, stored: Entities[K], saved: Entities[K]): void {
  const newName = keyPartsOf(kind, saved).at(-1) ?? "";
  space.renames.push(renameOf({ kind, key: keyPartsOf(kind, stored) }, newName));
  FOLLOW_RENAME[kind]?.(space, stored, saved);
}
