import { HOUR } from "../rules/instant";
import { profileOf, type Account } from "../store/accounts";
import type { Database, Transaction } from "../store/database";
import { withLogLock } from "../store/locks";
import { appendToLog } from "../store/log";
import { randomToken } from "../store/secrets";
import { findSignedInAccount, insertSignIn, removeSignIn } from "../store/sign-ins";
import {
  checkCredentials,
  confirmCredentials,
  logRefusedPassword,
  type Credentials,
  type PasswordRefusal,
} from "./credentials";
import { passwordStanding, type SignInMethods } from "./password-standing";
import { principalOfAccount, type AccountPrincipal } from "./principal";
import { logLapsedTally } from "./refusal-log";

export const SIGN_IN_LIFETIME = 12 * HOUR;

export async function signIn(
  db: Database,
  methods: SignInMethods,
  credentials: Credentials,
): Promise<{ signInId: string } | PasswordRefusal> {
  const { address } = credentials;
  const checked = await checkCredentials(db, methods, credentials);
  if (typeof checked === "string") return checked;
  await logLapsedTally(db);
  const signInId = await withLogLock(db, async (transaction) => {
    const account = await confirmCredentials(transaction, methods, checked);
    if (!account) return undefined;
    const isRecovery = passwordStanding(account, methods).kind === "recovery";
    return openSignIn(transaction, account, `${isRecovery ? "With a recovery password, from" : "From"} ${address}.`);
  });
  if (signInId !== undefined) return { signInId };
  await logRefusedPassword(db, checked, address, "The account changed while its password was being checked.");
  return "refused";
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
  return account && principalOfAccount(profileOf(account), signInId);
}
