import { HOUR } from "../rules/instant";
import { findAccount, type Account } from "../store/accounts";
import type { Database, Transaction } from "../store/database";
import { appendToLog, withLogLock } from "../store/log";
import { randomToken } from "../store/secrets";
import { findSignedInAccount, insertSignIn, removeSignIn } from "../store/sign-ins";
import { isEmail, normalEmail, profileOf } from "./accounts";
import { verifyPassword } from "./passwords";
import { principalOfAccount, type AccountPrincipal } from "./principal";
import { forgiveAttempt, mayAttempt } from "./throttle";

export const SIGN_IN_LIFETIME = 12 * HOUR;

export interface Credentials {
  email: string;
  password: string;
  address: string;
}

export async function checkCredentials(
  db: Database,
  credentials: Credentials,
): Promise<Account | "throttled" | "refused"> {
  const { password, address } = credentials;
  const email = normalEmail(credentials.email);
  if (!(await mayAttempt(db, email, address))) return "throttled";
  const account = isEmail(email) ? await findAccount(db, { email }) : undefined;
  if ((await verifyPassword(password, account?.passwordHash ?? undefined)) && account && !account.disabled) {
    await forgiveAttempt(db, email, address);
    return account;
  }
  // An unknown address is not logged: it may be a password typed into the wrong field.
  if (account) {
    await withLogLock(db, (transaction) =>
      appendToLog(transaction, { actor: { label: email }, action: "sign-in.refused", note: `From ${address}.` }),
    );
  }
  return "refused";
}

export async function signIn(
  db: Database,
  credentials: Credentials,
): Promise<{ signInId: string } | "throttled" | "refused"> {
  const account = await checkCredentials(db, credentials);
  if (typeof account === "string") return account;
  return {
    signInId: await withLogLock(db, (transaction) => openSignIn(transaction, account, `From ${credentials.address}.`)),
  };
}

/** Call it inside withLogLock. */
export async function openSignIn(
  transaction: Transaction,
  { id: accountId, email }: Account,
  note: string,
): Promise<string> {
  const id = randomToken();
  await insertSignIn(transaction, id, accountId, new Date(Date.now() + SIGN_IN_LIFETIME));
  await appendToLog(transaction, { actor: { label: email }, action: "sign-in", note });
  return id;
}

export function signOut(db: Database, signInId: string): Promise<void> {
  return removeSignIn(db, signInId);
}

/** Read afresh for every request, so that a disabled or demoted account loses its rights at once. */
export async function principalOfSignIn(db: Database, signInId: string): Promise<AccountPrincipal | undefined> {
  const account = await findSignedInAccount(db, signInId);
  return account && !account.disabled ? principalOfAccount(profileOf(account), signInId) : undefined;
}
