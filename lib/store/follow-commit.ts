import type { Plan } from "../policy/changes";
import type { Policy } from "../policy/model";
import { fatesOf } from "../policy/renames/fates";
import { alteredUsers } from "../policy/renames/same-users";
import { followInAccounts } from "./account-links";
import type { Transaction } from "./database";
import type { Actor } from "./log";
import { followInRequests } from "./requests/follow";

/**
 * Accounts and requests name users and roles, and follow what a commit does to those. Call it under the log's lock,
 * once the revision is logged. The policy is the one before the plan.
 */
export async function followCommit(
  transaction: Transaction,
  actor: Actor,
  policy: Policy,
  plan: Plan,
  revision: number,
) {
  const users = fatesOf(policy, plan, "user");
  const roles = fatesOf(policy, plan, "staticRole");
  const disabled = [...alteredUsers(policy, plan)].flatMap(({ after }) => (after.disabled ? after.id : []));
  await followInAccounts(transaction, actor, users, disabled);
  await followInRequests(transaction, { actor, revision, plan, users, roles, disabled });
}
