import { chunksOf, groupBy, mustGet } from "../../base/collections";
import { remainsAfter, type Plan } from "../../policy/changes";
import { joinKey, type Kind, type Policy } from "../../policy/model";
import { finalNames } from "../../policy/renames/rename";
import { KEYS_A_QUERY, type Transaction } from "../database";

// What a change to the policy does to its users' sessions. Deleted users and roles take their rows along by themselves.

async function moveUsers(transaction: Transaction, renamed: Map<string, string>, isThere: (id: string) => boolean) {
  const sessions = await transaction.session.findMany({ where: { userId: { in: [...renamed.keys()] } } });
  for (const [userId, ofUser] of groupBy(sessions, (session) => mustGet(renamed, session.userId))) {
    const where = { id: { in: ofUser.map(({ id }) => id) } };
    await (isThere(userId)
      ? transaction.session.updateMany({ where, data: { userId } })
      : transaction.session.deleteMany({ where }));
  }
}

async function moveRoles(transaction: Transaction, renamed: Map<string, string>, isThere: (name: string) => boolean) {
  const rows = await transaction.sessionRole.findMany({ where: { roleName: { in: [...renamed.keys()] } } });
  const moved = rows.map((row) => ({ ...row, roleName: mustGet(renamed, row.roleName) }));
  // A new name may be that of a role which is deleted in the same plan.
  await transaction.sessionRole.deleteMany({ where: { roleName: { in: [...renamed].flat() } } });
  await transaction.sessionRole.createMany({
    data: moved.filter(({ roleName }) => isThere(roleName)),
    skipDuplicates: true,
  });
}

/** Call it once the new rows are written, and before the old ones are deleted. The policy is the one before the plan. */
export async function followInSessions(
  transaction: Transaction,
  policy: Policy,
  { changes, renames = [] }: Plan,
): Promise<void> {
  const isThere = (kind: Kind, key: string) => remainsAfter(policy, changes, kind, key);
  const users = finalNames(renames, "user");
  const roles = finalNames(renames, "staticRole");
  if (users.size > 0) await moveUsers(transaction, users, (id) => isThere("user", id));
  if (roles.size > 0) await moveRoles(transaction, roles, (name) => isThere("role", joinKey("static", name)));

  // Leaving is final. Enabling ends them too, for any that were opened just as the user was being disabled.
  const movedTo = new Set(users.values());
  const disabled = changes.flatMap(({ kind, before, after }) => {
    if (kind !== "user" || !after) return [];
    const mayHaveSessions = before !== null || movedTo.has(after.id);
    return mayHaveSessions && (after.disabled || before?.disabled) ? after.id : [];
  });
  for (const ids of chunksOf(disabled, KEYS_A_QUERY))
    await transaction.session.updateMany({
      where: { userId: { in: ids }, endedAt: null },
      data: { endedAt: new Date() },
    });
}
