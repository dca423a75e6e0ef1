// Who is acting: the account that is signed in, or the person for whom a key acts.
import type { Person } from "../analysis/requests/progress";
import { can } from "../auth/permissions";
import type { Principal } from "../auth/principal";
import { Refusal } from "../base/refusal";
import { quote } from "../base/text/phrases";
import { displayName, type Policy } from "../policy/model";
import { findAccount, isShutOut } from "../store/accounts";
import type { Transaction } from "../store/database";
import type { Actor } from "../store/log";

/** The actor of what a server does with nobody asking. */
export const AUTOMATIC = { label: "automatic" };

const KEY_PREFIX = "key:";

/** Whether what stands for a person's account is a key, acting in its own name. */
export const isKey = (account: string) => account.startsWith(KEY_PREFIX);

/** The log names both the key and the person. */
export function actorFor(actor: Actor, principal: Principal, user: string | undefined): Actor {
  return principal.kind === "account" || user === undefined ? actor : { ...actor, label: `${actor.label} for ${user}` };
}

/** Read afresh, since an account's link or role may have changed while the act waited. */
export async function personOf(db: Transaction, principal: Principal, named?: string): Promise<Person> {
  if (principal.kind === "account") {
    const account = await findAccount(db, { id: principal.account.id });
    const user = account?.userId ?? undefined;
    if (named !== undefined && named !== user) throw new Refusal("forbidden", "You can act only in your own name.");
    return { user, account: principal.account.id, isAdministrator: account?.role === "administrator" };
  }
  if (named === undefined)
    return { account: KEY_PREFIX + principal.label, isAdministrator: can(principal, "policy.write") };
  const account = await findAccount(db, { userId: named });
  const isAdministrator = account?.role === "administrator" && !(await isShutOut(db, account));
  return { user: named, account: account?.id, isAdministrator };
}

/** For what only one of the policy's users can do. */
export function requireEnabledUser(policy: Policy, { user }: Person): string {
  if (user === undefined)
    throw new Refusal("forbidden", "Your account is not linked to a user. An administrator can link it.");
  const found = policy.user.get(user);
  if (!found) throw new Refusal("forbidden", `There is no user ${quote(user)}.`);
  if (found.disabled) throw new Refusal("forbidden", `The user ${quote(user)} is disabled.`);
  return user;
}

export const nameOf = (policy: Policy, id: string) => displayName(policy.user.get(id) ?? { id });
