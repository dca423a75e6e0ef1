// Whoever edits what the directory manages is told so, whichever way the edit comes.
import { own, sameData } from "../../base/json";
import { count, joinFew, quoteFew } from "../../base/text/phrases";
import { forEachInSteps } from "../../base/work";
import { inSlices } from "../../jobs/slices";
import { entityOf, type Change, type Plan } from "../../policy/changes";
import { findAttribute, type PolicyView, type User } from "../../policy/model";
import { sourceOf } from "../../scim/mapping";
import type { Database } from "../../store/database";
import { findGroupsOfRoles } from "../../store/directory/groups";
import { readDirectorySettings } from "../../store/directory/settings";
import { findDeactivated, findProvisioned } from "../../store/directory/users";

/** What a plan does to people, apart from what only follows from a rename or a deletion. */
class Touched {
  readonly deletedUsers = new Set<string>();
  readonly deletedRoles = new Set<string>();
  readonly editedUsers = new Map<string, { before: User; after: User }>();
  readonly enabledUsers: string[] = [];
  readonly rolesWithOtherMembers = new Set<string>();
  private readonly renamed: Record<"user" | "staticRole", Set<string>> = { user: new Set(), staticRole: new Set() };

  constructor({ renames = [] }: Plan) {
    for (const { kind, from, to } of renames)
      if (kind === "user" || kind === "staticRole") this.renamed[kind].add(from).add(to);
  }

  /** Users and roles come before their memberships in a plan. */
  add(change: Change): void {
    const { user: renamedUsers, staticRole: renamedRoles } = this.renamed;
    if (change.kind === "user" && change.before && !renamedUsers.has(change.before.id)) {
      const { before, after } = change;
      if (!after) this.deletedUsers.add(before.id);
      else if (before.name !== after.name || !sameData(before.attributes, after.attributes))
        this.editedUsers.set(before.id, { before, after });
      if (before.disabled && after?.disabled === false) this.enabledUsers.push(before.id);
    } else if (change.kind === "role" && change.before?.layer === "static" && !change.after) {
      if (!renamedRoles.has(change.before.name)) this.deletedRoles.add(change.before.name);
    } else if (change.kind === "membership") {
      const { layer, role, user } = entityOf(change);
      const follows = [renamedRoles, this.deletedRoles].some((roles) => roles.has(role));
      if (layer === "static" && !follows && !renamedUsers.has(user) && !this.deletedUsers.has(user))
        this.rolesWithOtherMembers.add(role);
    }
  }
}

async function onEditedFields(db: Database, policy: PolicyView, { editedUsers }: Touched): Promise<string[]> {
  const provisioned = await findProvisioned(db, editedUsers.keys());
  if (provisioned.size === 0) return [];
  const { mapping } = await readDirectorySettings(db);
  // An attribute that the plan itself declares is not in this policy yet.
  const isFilled = (name: string) =>
    sourceOf(mapping, name) !== undefined && !findAttribute(policy, "user", name)?.dynamic;
  const fields = new Set<string>();
  const users = new Set<string>();
  for (const [id, { before, after }] of editedUsers) {
    const differs = (name: string) => !sameData(own(before.attributes, name), own(after.attributes, name));
    const edited = Object.keys({ ...before.attributes, ...after.attributes })
      .filter(isFilled)
      .filter(differs);
    if (before.name !== after.name) edited.push("name");
    if (!provisioned.has(id) || edited.length === 0) continue;
    users.add(id);
    for (const name of edited) fields.add(name);
  }
  if (users.size === 0) return [];
  const what = `the ${joinFew([...fields].sort(), 5)} of ${quoteFew(users)}`;
  return [`The directory manages ${what}, and will overwrite this change. Make it in the directory instead.`];
}

const KEEP_PEOPLE = "To replace the model alone, choose to keep the people: --keep-people, or ?keepPeople=true.";

/** Deletions are found only while their records are there, so before the plan is committed. */
export async function overwritingNotices(db: Database, policy: PolicyView, plan: Plan, isReplacement: boolean) {
  const touched = new Touched(plan);
  await inSlices(forEachInSteps(plan.changes, (change) => touched.add(change)));
  const notices: string[] = [];

  const users = await findProvisioned(db, touched.deletedUsers);
  if (users.size > 0)
    notices.push(
      `This deletes ${count(users.size, "user")} whom the directory provisioned: ${quoteFew(users)}. It may create them again, without the roles that they were assigned here.`,
    );
  const groups = await findGroupsOfRoles(db, touched.deletedRoles);
  if (groups.size > 0)
    notices.push(
      `This deletes ${count(groups.size, "group")} of the directory: ${quoteFew(groups.keys())}. It may create them again, without what they inherit here.`,
    );
  const refilled = await findGroupsOfRoles(db, touched.rolesWithOtherMembers);
  if (refilled.size > 0)
    notices.push(
      `The members of ${quoteFew(refilled.keys())} belong to the directory, which will overwrite this change. Make it in the directory instead.`,
    );
  if (isReplacement && notices.length > 0) notices.push(KEEP_PEOPLE);

  const deactivated = await findDeactivated(db, touched.enabledUsers);
  if (deactivated.size > 0)
    notices.push(
      `The directory has deactivated ${quoteFew(deactivated)}. It disables them again if it sends any change to them, which it may never do.`,
    );
  // Values that follow a renamed or redeclared attribute are nobody's edit.
  const movesValues = plan.renames?.length || plan.changes.some(({ kind, before }) => kind === "attribute" && before);
  return movesValues ? notices : [...notices, ...(await onEditedFields(db, policy, touched))];
}
