import { count, joinFew, quote } from "../../base/text/phrases";
import { policyFromData } from "../../policy/document/read";
import { copyPolicy, findRole, isEmptyPolicy, put, type Policy } from "../../policy/model";
import type { Outcomes } from "../kinds";
import type { Report } from "../report";
import type { RoleBook } from "../role-book";

/** Makes, when called, an edited copy of a policy. */
export const edited = (original: Policy, edit: (policy: Policy) => void) => (): Policy => {
  const policy = copyPolicy(original);
  edit(policy);
  return policy;
};

export function removeWhere<Entity>(entities: Map<string, Entity>, test: (entity: Entity) => boolean): void {
  for (const [key, entity] of entities) if (test(entity)) entities.delete(key);
}

/** Adds a table's users and roles to a policy. It names what is new, since that may be a slip of the pen. */
export function mergeBook(book: RoleBook, base: Policy, report: Report): Policy {
  report.throwIfAny();
  const document = book.document();
  const additions = {
    user: [...book.users.keys()].filter((id) => !base.user.has(id)),
    role: Object.keys(document.staticRoles).filter((name) => !findRole(base, "static", name)),
    "object type": Object.keys(document.objectTypes).filter((name) => !base.objectType.has(name)),
  };
  for (const [noun, names] of isEmptyPolicy(base) ? [] : Object.entries(additions))
    if (names.length > 0)
      report.notes.push(`Makes ${count(names.length, `new ${noun}`)}: ${joinFew(names.map(quote), 8)}.`);
  report.stated = document;
  return policyFromData(document, base, report.notices);
}

/** For a table of grants. Replacing leaves each of its roles with the table's permissions alone. */
export function outcomesOfGrants(book: RoleBook, base: Policy, report: Report): Outcomes {
  const merged = mergeBook(book, base, report);
  return {
    merge: () => merged,
    replace() {
      const emptied = copyPolicy(base);
      for (const { name } of book.roles.values()) {
        const role = findRole(base, "static", name);
        if (role) put(emptied, "role", { ...role, permissions: {} });
      }
      return policyFromData(book.document(), emptied);
    },
  };
}
