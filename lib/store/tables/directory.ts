// What a change to the policy does to the directory's records. Deleted users and roles take their rows along by themselves.
import { chunksOf, mustGet } from "../../base/collections";
import { sameData } from "../../base/json";
import { entityOf, remainsAfter, type Change, type Plan } from "../../policy/changes";
import { joinKey, type Policy } from "../../policy/model";
import { finalNames } from "../../policy/renames/rename";
import { alteredUsers } from "../../policy/renames/same-users";
import { mappingAfter } from "../../scim/mapping";
import { foldCase } from "../../scim/match";
import { KEYS_A_QUERY, type Transaction } from "../database";
import { readDirectorySettings, storeDirectorySettings } from "../directory/settings";
import { hasProvisionedUsers, sentOf } from "../directory/users";

const touched = () => ({ version: { increment: 1 }, modifiedAt: new Date() });

async function moveUsers(transaction: Transaction, renamed: Map<string, string>, isThere: (id: string) => boolean) {
  const rows = await transaction.directoryUser.findMany({ where: { userId: { in: [...renamed.keys()] } } });
  // A new id may be that of a user who is deleted in the same plan.
  await transaction.directoryUser.deleteMany({ where: { userId: { in: [...renamed].flat() } } });
  const moved = rows.map((row) => {
    const userId = mustGet(renamed, row.userId);
    const nameKey = sentOf(row).userName === undefined ? foldCase(userId) : row.nameKey;
    return { ...row, userId, nameKey, version: row.version + 1 };
  });
  await transaction.directoryUser.createMany({ data: moved.filter(({ userId }) => isThere(userId)) });
}

async function moveGroups(transaction: Transaction, renamed: Map<string, string>, isThere: (name: string) => boolean) {
  const rows = await transaction.directoryGroup.findMany({ where: { roleName: { in: [...renamed.keys()] } } });
  await transaction.directoryGroup.deleteMany({ where: { roleName: { in: [...renamed].flat() } } });
  const moved = rows.map((row) => ({ ...row, roleName: mustGet(renamed, row.roleName) }));
  await transaction.directoryGroup.createMany({ data: moved.filter(({ roleName }) => isThere(roleName)) });
}

/** Whoever else enables or disables a user takes that over from the directory. */
async function touchUsers(transaction: Transaction, policy: Policy, plan: Plan): Promise<void> {
  const edited: string[] = [];
  const switched: string[] = [];
  for (const { before, after } of alteredUsers(policy, plan))
    (before.disabled === after.disabled ? edited : switched).push(after.id);
  for (const ids of chunksOf(edited, KEYS_A_QUERY))
    await transaction.directoryUser.updateMany({ where: { userId: { in: ids } }, data: touched() });
  for (const ids of chunksOf(switched, KEYS_A_QUERY))
    await transaction.directoryUser.updateMany({
      where: { userId: { in: ids } },
      data: { ...touched(), disabledIn: null },
    });
}

async function followInMapping(transaction: Transaction, { renames = [] }: Plan): Promise<void> {
  const ofUsers = renames.filter((rename) => rename.kind === "attribute" && rename.scope === "user");
  if (ofUsers.length === 0) return;
  const settings = await readDirectorySettings(transaction);
  // Before the directory has sent anyone, a default has filled nothing, and there is nothing to follow.
  const followsDefaults = await hasProvisionedUsers(transaction);
  const mapping = mappingAfter(settings.mapping, finalNames(ofUsers, "attribute"), followsDefaults);
  if (!sameData(mapping, settings.mapping)) await storeDirectorySettings(transaction, { ...settings, mapping });
}

/** Call it once the new rows are written, and before the old ones are deleted. The policy is the one before the plan. */
export async function followInDirectory(transaction: Transaction, policy: Policy, plan: Plan): Promise<void> {
  const { changes, renames = [] } = plan;
  const users = finalNames(renames, "user");
  const roles = finalNames(renames, "staticRole");
  if (users.size > 0) await moveUsers(transaction, users, (id) => remainsAfter(policy, changes, "user", id));
  if (roles.size > 0)
    await moveGroups(transaction, roles, (name) => remainsAfter(policy, changes, "role", joinKey("static", name)));
  await touchUsers(transaction, policy, plan);
  await followInMapping(transaction, plan);
}

/** A group's version moves with its role's members and name, whoever changes them. Call it under the log's lock. */
export async function touchGroups(transaction: Transaction, changes: readonly Change[]): Promise<void> {
  const names = new Set<string>();
  for (const change of changes) {
    if (change.kind === "membership" && entityOf(change).layer === "static") names.add(entityOf(change).role);
    if (change.kind === "role" && !change.before && change.after?.layer === "static") names.add(change.after.name);
  }
  for (const chunk of chunksOf(names, KEYS_A_QUERY))
    await transaction.directoryGroup.updateMany({
      where: { layer: "static", roleName: { in: chunk } },
      data: touched(),
    });
}
