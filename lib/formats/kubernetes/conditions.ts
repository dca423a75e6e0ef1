import { LIMITS } from "../../policy/limits";
import { joinKey } from "../../policy/model";
import { Entry, RoleBook } from "../role-book";
import type { Grant } from "./grants";

/** A static role, with where and on what it gives its permissions. */
export interface ScopedRole {
  role: Entry;
  namespace?: string;
  grants: Grant[];
}

const UNLIMITED = "Lets this role pass where others are limited.";

/** Leaves room for the number that tells two equal names apart. */
export const shortened = (name: string) => [...name].slice(0, LIMITS.nameLength - 16).join("");

export function addGrant(role: Entry, { types, operations }: Grant): void {
  for (const type of types) for (const operation of operations) role.grant(type, operation);
}

/** The dynamic or the object roles, each paired with one static role. */
class Layer {
  private readonly book = new RoleBook();
  private readonly pairings = new Map<Entry, { staticRoles: string[]; rule?: string; description?: string }>();
  private readonly guarded = new Entry("");

  constructor(limited: Grant[]) {
    for (const grant of limited) addGrant(this.guarded, grant);
  }

  /** A guard narrows everybody, so a grant that has no limit needs a role too, for the permissions that are guarded. */
  admit(staticRole: Entry, name: string, tests: string[], grant: Grant): void {
    const role = this.book.role(shortened(name), joinKey(staticRole.name, ...tests));
    const condition = tests.length > 0 ? { rule: tests.join(" && ") } : { description: UNLIMITED };
    this.pairings.set(role, { staticRoles: [staticRole.name], ...condition });
    for (const type of grant.types) {
      const guarded = this.guarded.permissions.get(type);
      for (const operation of grant.operations) if (guarded?.has(operation)) role.grant(type, operation);
    }
  }

  get written() {
    const needed = [...this.pairings].filter(([role]) => role.permissions.size > 0);
    return Object.fromEntries(needed.map(([role, pairing]) => [role.name, { ...pairing, permissions: role.written }]));
  }
}

/** Namespaces become dynamic roles, and names and paths object roles. */
export function conditionsOf(roles: ScopedRole[]) {
  const namespaced = roles.filter(({ namespace }) => namespace !== undefined);
  const dynamicLayer = new Layer(namespaced.flatMap(({ grants }) => grants));
  const objectLayer = new Layer(roles.flatMap(({ grants }) => grants.filter(({ target }) => target)));
  for (const { role, namespace, grants } of roles) {
    // The layers are passed separately. If object roles did not test it too, one namespace's names would hold in another.
    const where = namespace === undefined ? [] : [`context.namespace == ${JSON.stringify(namespace)}`];
    for (const grant of grants) {
      const { target } = grant;
      dynamicLayer.admit(role, role.name, where, grant);
      if (target) objectLayer.admit(role, `${role.name}: ${target.name}`, [...where, target.test], grant);
      else objectLayer.admit(role, role.name, where, grant);
    }
  }
  return {
    attributes: { context: { namespace: "string" } },
    dynamicRoles: dynamicLayer.written,
    objectRoles: objectLayer.written,
  };
}
