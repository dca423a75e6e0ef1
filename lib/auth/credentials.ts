import { nfcWithin } from "../base/text/unicode";
import { findAccount, isShutOut, type Account } from "../store/accounts";
import type { Database, Transaction } from "../store/database";
import { readEmail } from "./emails";
import { inHashingTurn, isHashingQueueFull } from "./hashing-queue";
import { LONGEST_PASSWORD } from "./password-limits";
import { passwordStanding, type SignInMethods } from "./password-standing";
import { verifyPassword } from "./passwords";
import { countRefusal, logRefusal } from "./refusal-log";
import { admitAttempt, forgiveAttempt, isThrottled } from "./throttle";

export interface Credentials {
  email: string;
  password: string;
  address: string;
}

export type PasswordRefusal = "refused" | "throttled" | "busy";

/** Why no password would let this account in, as a sentence for the log. */
async function obstacleTo(db: Transaction, account: Account, methods: SignInMethods): Promise<string | undefined> {
  if (account.disabled) return "The account is disabled.";
  if (await isShutOut(db, account)) return "The account's user is disabled.";
  if (passwordStanding(account, methods).kind !== "none") return undefined;
  return account.oidcIdentity === null ? "Password sign-in is off." : "The account is linked to single sign-on.";
}

async function tryPassword(
  db: Database,
  { email, password, address }: Credentials,
): Promise<{ account: Account; matches: boolean } | PasswordRefusal> {
  if (await isThrottled(db, email, address)) return "throttled";
  if (isHashingQueueFull()) return "busy";
  // Counting is part of the turn, so that a flood adds rows no faster than passwords are checked.
  return inHashingTurn(async () => {
    const admission = await admitAttempt(db, email, address);
    if (admission !== "admitted") return admission;
    const account = await findAccount(db, { email });
    const matches = await verifyPassword(password, account?.passwordHash ?? undefined);
    return account ? { account, matches } : "refused";
  });
}

export function logRefusedPassword(db: Database, { id, email }: Account, address: string, reason?: string) {
  const note = reason ? `From ${address}. ${reason}` : `From ${address}.`;
  return logRefusal(db, { method: "password", person: id, label: email, note, address });
}

/** Checking takes time. Whatever is done on the strength of it must ask `confirmCredentials` in its transaction. */
export async function checkCredentials(
  db: Database,
  methods: SignInMethods,
  { email: sentEmail, password: sentPassword, address }: Credentials,
): Promise<Account | PasswordRefusal> {
  const email = readEmail(sentEmail);
  const password = nfcWithin(sentPassword, LONGEST_PASSWORD);
  // Hashing normalises again, in a time that grows with the square of a run of accents.
  const isWellFormed = email !== undefined && password.length <= LONGEST_PASSWORD;
  const tried = isWellFormed ? await tryPassword(db, { email, password, address }) : "refused";
  if (typeof tried === "string") {
    // An unknown address is not logged: it may be a password typed into the wrong field.
    await countRefusal(db, address);
    return tried;
  }
  const { account, matches } = tried;
  const obstacle = await obstacleTo(db, account, methods);
  if (!matches || obstacle) {
    await logRefusedPassword(db, account, address, obstacle);
    return "refused";
  }
  await forgiveAttempt(db, account.email, address);
  return account;
}

/** The account as it is now, if the password that was checked would still let it in. Call it inside withLogLock. */
export async function confirmCredentials(
  transaction: Transaction,
  methods: SignInMethods,
  checked: Account,
): Promise<Account | undefined> {
  const account = await findAccount(transaction, { id: checked.id });
  if (account?.passwordHash !== checked.passwordHash) return undefined;
  return (await obstacleTo(transaction, account, methods)) ? undefined : account;
}
