import { groupBy } from "../../base/collections";
import type { Permission } from "../../policy/model";
import type { Placed } from "./arrange";
import type { MinedRole, Mining } from "./mined-roles";

/** Static roles to take out of a policy, and the sections of a document to merge into what is left. */
export interface Rewrite {
  replaced: string[];
  sections: object;
}

function byType<Written>(permissions: Permission[], write: (operations: string[]) => Written): Record<string, Written> {
  const types = [...groupBy(permissions, ({ type }) => type)];
  return Object.fromEntries(types.map(([type, ofType]) => [type, write(ofType.map(({ operation }) => operation))]));
}

/** The roles' names must differ. */
export function rewriteFor({ users, permissions, replaced }: Mining, roles: Placed<MinedRole>[]): Rewrite {
  const staticRoles = roles.map(({ role: { name, description, rule, everyone }, inherits, lists, members }) => [
    name,
    {
      description,
      rule,
      everyone,
      inherits: inherits.map((junior) => junior.name),
      permissions: byType(
        lists.map((permission) => permissions[permission]!),
        (operations) => operations,
      ),
      members: members.map((user) => users[user]!),
    },
  ]);
  const sections = {
    objectTypes: byType(permissions, (operations) => ({ operations })),
    users: users.map((id) => ({ id })),
    staticRoles: Object.fromEntries(staticRoles),
  };
  return { replaced, sections };
}
