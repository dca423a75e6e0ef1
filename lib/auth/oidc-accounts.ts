// How accounts follow what the provider says. Call each of these inside withLogLock.
import { sameData } from "../base/json";
import {
  findAccount,
  insertAccount,
  isEmailUsed,
  logAccount,
  profileOf,
  renameAccount,
  writeAccount,
  type Account,
} from "../store/accounts";
import type { Transaction } from "../store/database";
import { removeSignInsOf } from "../store/sign-ins";
import { sentEmailOf, verifiedEmailOf, type ProviderAnswer } from "./oidc-claims";
import { displayNameOf, placeholderFor, wantedEmailOf } from "./oidc-names";
import type { OidcSettings } from "./oidc-settings";
import type { ConsoleRole } from "./permissions";

export const SINGLE_SIGN_ON = { label: "single sign-on" };

/** Someone whom the provider has signed in, and who has a role here. */
export interface Entrant {
  oidcIdentity: string;
  role: ConsoleRole;
  sentEmail: string | undefined;
  verifiedEmail: string | undefined;
  wantedEmail: string | undefined;
  displayName: string | undefined;
  /** The user of the policy whom the provider names, if there is such a user. */
  user?: string;
}

export function entrantOf(
  settings: OidcSettings,
  answer: ProviderAnswer,
  oidcIdentity: string,
  role: ConsoleRole,
): Entrant {
  return {
    oidcIdentity,
    role,
    sentEmail: sentEmailOf(answer),
    verifiedEmail: verifiedEmailOf(settings, answer),
    wantedEmail: wantedEmailOf(settings, answer),
    displayName: displayNameOf(answer),
  };
}

const NO_PASSWORD = { passwordHash: null, recoveryEndsAt: null };
const PASSWORD_REMOVED = "Its password is removed, and it is signed out everywhere.";

/**
 * Undefined for a newcomer. Only the identity, a verified address or the policy's user leads to an account, and never
 * a mere name. An account that is bound to another identity is never taken over.
 */
export async function findAccountOf(
  transaction: Transaction,
  { oidcIdentity, verifiedEmail, wantedEmail, sentEmail, user }: Entrant,
): Promise<Account | "email_taken" | "user_taken" | undefined> {
  // A leaver's account does not stand in the way of whoever has their address now.
  async function holderOf(email: string | undefined) {
    const holder = email === undefined ? undefined : await findAccount(transaction, { email });
    return holder?.hasLostUser && user !== undefined ? undefined : holder;
  }
  const ofUser = user === undefined ? undefined : await findAccount(transaction, { userId: user });
  const account = (await findAccount(transaction, { oidcIdentity })) ?? ofUser ?? (await holderOf(verifiedEmail));
  if (!account) return (await holderOf(wantedEmail ?? sentEmail)) ? "email_taken" : undefined;
  const isAnothers = account.oidcIdentity !== null && account.oidcIdentity !== oidcIdentity;
  if (isAnothers) return account === ofUser ? "user_taken" : "email_taken";
  const hasOtherUser = user !== undefined && account.userId !== null && account.userId !== user;
  return hasOtherUser || (ofUser && ofUser.id !== account.id) ? "user_taken" : account;
}

/** A name that another account has or had is not given, so that the log's entries cannot be taken for that one's. */
export async function isWantedEmailFree(transaction: Transaction, { wantedEmail }: Entrant, account?: Account) {
  if (wantedEmail === undefined || wantedEmail === account?.email) return true;
  return !(await isEmailUsed(transaction, wantedEmail, account?.id));
}

export async function createAccountFor(transaction: Transaction, entrant: Entrant): Promise<Account> {
  const { oidcIdentity, role, wantedEmail, displayName, user: userId } = entrant;
  const email = wantedEmail ?? placeholderFor(oidcIdentity);
  const account = await insertAccount(transaction, { email, name: displayName ?? email, role, oidcIdentity, userId });
  await logAccount(transaction, SINGLE_SIGN_ON, "account.create", undefined, account);
  return account;
}

/** From here on the provider decides who this is and what they may do, so no password may stand in for it. */
export async function updateAccountFor(transaction: Transaction, before: Account, entrant: Entrant): Promise<Account> {
  const { oidcIdentity, role, wantedEmail: email = before.email, displayName, user: userId } = entrant;
  const notes = [];
  if (before.oidcIdentity === null)
    notes.push(`Linked to single sign-on by its ${userId && userId === before.userId ? "user" : "verified address"}.`);
  if (before.passwordHash !== null) {
    await removeSignInsOf(transaction, before.id);
    notes.push(PASSWORD_REMOVED);
  }
  if (email !== before.email) {
    await renameAccount(transaction, before, email);
    notes.push(`Renamed from ${before.email} to ${email}.`);
  }
  const name = displayName ?? (before.name === before.email ? email : before.name);
  const after = await writeAccount(transaction, before.id, { role, name, oidcIdentity, userId, ...NO_PASSWORD });
  if (notes.length > 0 || !sameData(profileOf(before), profileOf(after)))
    await logAccount(transaction, SINGLE_SIGN_ON, "account.update", before, after, notes.join(" "));
  return after;
}

/** The provider no longer backs the account's role. Nothing that it had before lets it in any more. */
export async function shutOut(transaction: Transaction, account: Account): Promise<void> {
  await removeSignInsOf(transaction, account.id);
  if (account.passwordHash === null) return;
  const after = await writeAccount(transaction, account.id, NO_PASSWORD);
  await logAccount(transaction, SINGLE_SIGN_ON, "account.update", account, after, PASSWORD_REMOVED);
}
