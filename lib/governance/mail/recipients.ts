import { PLACEHOLDER_DOMAIN } from "../../auth/oidc-names";
import { own } from "../../base/json";
import { findAttribute, type Policy } from "../../policy/model";
import { readAccountsOfUsers } from "../../store/account-links";
import type { Transaction } from "../../store/database";

/** One plain address. Anything that a mail server could read as a list, a name or a comment is not used. */
const PLAIN_ADDRESS = /^[^\s\p{C}@,;:<>()[\]\\"]+@[\p{L}\p{N}.-]+$/u;

export const isMailable = (address: unknown): address is string =>
  typeof address === "string" && PLAIN_ADDRESS.test(address) && !address.endsWith(`@${PLACEHOLDER_DOMAIN}`);

/** Each enabled user's static attribute `email`, or else their account's address. */
export async function addressesOf(db: Transaction, policy: Policy, users: string[]): Promise<string[]> {
  const accounts = await readAccountsOfUsers(db, users);
  const isStatic = findAttribute(policy, "user", "email")?.dynamic === false;
  return users.flatMap((id) => {
    const user = policy.user.get(id);
    const account = accounts.find(({ userId, disabled }) => userId === id && !disabled);
    const candidates = user?.disabled === false ? [isStatic && own(user.attributes, "email"), account?.email] : [];
    return candidates.find(isMailable) ?? [];
  });
}
