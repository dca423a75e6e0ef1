// A draft or an undo never brings back what was revoked since. The directory can revoke without making a revision:
// it deactivates someone who is disabled already, or removes a member who is gone already. No clash would show that.
import { Refusal } from "../../base/refusal";
import { quoteFew } from "../../base/text/phrases";
import type { Plan } from "../../policy/changes";
import { GROUP_PREFIX } from "../../policy/document/people";
import type { Policy } from "../../policy/model";
import { alteredUsers } from "../../policy/renames/same-users";
import type { Database } from "../../store/database";
import { findGroupsOfRoles, readGroupRolesIfConnected } from "../../store/directory/groups";
import { findDeactivated } from "../../store/directory/users";

export async function refuseEnablingLeavers(db: Database, policy: Policy, plan: Plan, remedy: string): Promise<void> {
  const enabled = [...alteredUsers(policy, plan)].flatMap(({ before, after }) =>
    before.disabled && !after.disabled ? before.id : [],
  );
  const leavers = await findDeactivated(db, enabled);
  if (leavers.size > 0)
    throw new Refusal("clash", `This would enable ${quoteFew(leavers)}, whom the directory has deactivated. ${remedy}`);
}

/** The users and static roles that a plan creates, other than by renaming. */
function createdBy({ changes, renames = [] }: Plan) {
  const renamedTo = (kind: string) => new Set(renames.filter((rename) => rename.kind === kind).map(({ to }) => to));
  const made = { users: new Set<string>(), roles: new Set<string>() };
  for (const { kind, before, after } of changes) {
    if (kind === "user" && after && !before) made.users.add(after.id);
    if (kind === "role" && after?.layer === "static" && !before) made.roles.add(after.name);
  }
  const renamedUsers = renamedTo("user");
  const renamedRoles = renamedTo("staticRole");
  return {
    made,
    users: [...made.users].filter((id) => !renamedUsers.has(id)),
    roles: [...made.roles].filter((name) => !renamedRoles.has(name)),
  };
}

/** Those who come back themselves bring their memberships along, and the undo then warns of them. */
export async function refuseRefillingGroups(db: Database, plan: Plan): Promise<void> {
  const { made } = createdBy(plan);
  const roles = plan.changes.flatMap(({ kind, before, after }) => {
    const joins = kind === "membership" && after?.layer === "static" && !before;
    return joins && !made.users.has(after.user) && !made.roles.has(after.role) ? after.role : [];
  });
  const groups = await findGroupsOfRoles(db, new Set(roles));
  if (groups.size === 0) return;
  const cause = `This would put members back into ${quoteFew(groups.keys())}, and the directory may have removed them since.`;
  throw new Refusal("clash", `${cause} Add them in the directory, or by hand.`);
}

/** What was deleted lost its SCIM id. */
export async function withUnlinkedNotice(db: Database, plan: Plan): Promise<Plan> {
  const { users, roles } = createdBy(plan);
  const names = [...users, ...roles.filter((name) => name.startsWith(GROUP_PREFIX))];
  if (names.length === 0 || !(await readGroupRolesIfConnected(db))) return plan;
  const notice = `This brings back ${quoteFew(names)} with no link to the directory, and without what it has sent since. Check who has left meanwhile, hand each group over, and have the directory provision them again.`;
  return { ...plan, notices: [...(plan.notices ?? []), notice] };
}
