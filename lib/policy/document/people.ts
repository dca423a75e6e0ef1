// A policy has two halves. The model can live in git. The people, who are its users, objects, members, owners and
// delegations, come from a directory and from day-to-day administration.
import { sameData } from "../../base/json";
import { count, joinFew, quote } from "../../base/text/phrases";
import { blankRole, copyPolicy, findAttribute, findRole, joinKey, keyOf, put, type Policy } from "../model";
import { rolesNamedBy } from "../requestable";

/** How the name of a directory group's role starts. */
export const GROUP_PREFIX = "group/";

const PEOPLE = ["user", "object", "membership", "delegation"] as const;

/** Those that a constraint or another role refers to. */
export function staticRolesNamedIn(policy: Policy): Set<string> {
  return new Set([
    ...[...policy.role.values()].flatMap((role) => (role.layer === "static" ? role.inherits : role.staticRoles)),
    ...[...policy.role.values()].flatMap(rolesNamedBy),
    ...[...policy.constraint.values()].flatMap(({ roles }) => roles),
  ]);
}

/** Takes the names of the directory's roles. One that the model says nothing of is the directory's alone, and is left out. */
export function withoutPeople(policy: Policy, groupRoles: readonly string[]): Policy {
  const model = {
    ...policy,
    ...Object.fromEntries(PEOPLE.map((kind) => [kind, new Map()])),
    role: new Map(Array.from(policy.role, ([key, role]) => [key, { ...role, owners: undefined }])),
  };
  const named = staticRolesNamedIn(policy);
  for (const name of groupRoles)
    if (!named.has(name) && sameData(findRole(model, "static", name), blankRole("static", name)))
      model.role.delete(joinKey("static", name));
  return model;
}

/** Counts what could not stay, by its cause. */
class Losses {
  private readonly bySentence = new Map<string, { total: number; causes: Set<string> }>();

  add(noun: string, reason: string, cause: string): void {
    const key = joinKey(noun, reason);
    const loss = this.bySentence.get(key) ?? { total: 0, causes: new Set<string>() };
    loss.total++;
    loss.causes.add(quote(cause));
    this.bySentence.set(key, loss);
  }

  inWords(): string[] {
    return [...this.bySentence].map(([key, { total, causes }]) => {
      const [noun = "", reason] = key.split("\0");
      return `This removes ${count(total, noun)}, since the document ${reason} ${joinFew([...causes], 5, "or")}.`;
    });
  }
}

/** A model with the stored people in it, wherever their role, type or attribute stays. */
export function withPeopleOf(stored: Policy, model: Policy): { policy: Policy; notices: string[] } {
  const policy = copyPolicy(model);
  const losses = new Losses();

  for (const kind of ["user", "object"] as const)
    for (const entity of stored[kind].values()) {
      if ("type" in entity && !model.objectType.has(entity.type)) {
        losses.add("stored object", "has no object type", entity.type);
        continue;
      }
      const undeclared = Object.keys(entity.attributes).filter((name) => !findAttribute(model, kind, name));
      for (const name of undeclared) losses.add("stored value", "does not declare", `${kind}.${name}`);
      const kept = Object.entries(entity.attributes).filter(([name]) => !undeclared.includes(name));
      put(policy, kind, undeclared.length === 0 ? entity : { ...entity, attributes: Object.fromEntries(kept) });
    }
  for (const member of stored.membership.values()) {
    if (findRole(model, member.layer, member.role)) policy.membership.set(keyOf("membership", member), member);
    else losses.add("assignment", "has no role", member.role);
  }
  for (const { layer, name, owners } of stored.role.values()) {
    const role = findRole(model, layer, name);
    if (role && owners) put(policy, "role", { ...role, owners });
  }
  for (const loan of stored.delegation.values()) {
    if (findRole(model, "static", loan.role)?.delegable) put(policy, "delegation", loan);
    else losses.add("delegation", "has no delegable role", loan.role);
  }
  return { policy, notices: losses.inWords() };
}
