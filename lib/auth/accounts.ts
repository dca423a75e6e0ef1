import { invalidField, Refusal } from "../base/refusal";
import { quote } from "../base/text/phrases";
import { nfcWithin } from "../base/text/unicode";
import {
  findAccount,
  hasStaffAccounts,
  hasAnAdministrator,
  insertAccount,
  isShutOut,
  isUserEnabled,
  logAccount,
  profileOf,
  writeAccount,
  type Account,
  type Profile,
} from "../store/accounts";
import type { Database, Transaction } from "../store/database";
import { actUnderLogLock, actUrgently, type Actor } from "../store/log";
import { removeSignInsOf } from "../store/sign-ins";
import type { Store } from "../store/store";
import { LONGEST_NAME, readEmail } from "./emails";
import { inHashingTurn } from "./hashing-queue";
import { LONGEST_PASSWORD, SHORTEST_PASSWORD } from "./password-limits";
import { hashPassword } from "./passwords";
import type { ConsoleRole } from "./permissions";

function hashNewPassword(sent: string): Promise<string> {
  const password = nfcWithin(sent, LONGEST_PASSWORD);
  if (password.length > LONGEST_PASSWORD)
    throw invalidField("password", `A password may have ${LONGEST_PASSWORD} characters at most.`);
  if (password.length < SHORTEST_PASSWORD)
    throw invalidField("password", `A password needs at least ${SHORTEST_PASSWORD} characters.`);
  return inHashingTurn(() => hashPassword(password));
}

interface NewAccount {
  email: string;
  name?: string;
  role: ConsoleRole;
  password: string;
  user?: string | null;
}

/** Call it under the log's lock. A user has one account at most. */
export async function requireLinkable(transaction: Transaction, user: string, accountId?: string): Promise<void> {
  if ((await isUserEnabled(transaction, user)) === undefined)
    throw invalidField("user", `There is no user ${quote(user)}.`);
  const holder = await findAccount(transaction, { userId: user });
  if (holder && holder.id !== accountId)
    throw new Refusal("clash", `${quote(user)} is linked to the account ${holder.email} already.`, { field: "user" });
}

export async function addAccount(db: Database, actor: Actor, details: NewAccount): Promise<Profile> {
  const email = readEmail(details.email);
  if (email === undefined) throw invalidField("email", "Enter an email address, such as name@example.org.");
  const name = nfcWithin(details.name?.trim() || email, LONGEST_NAME);
  if (name.length > LONGEST_NAME) throw invalidField("name", `Enter a name of ${LONGEST_NAME} characters at most.`);
  const passwordHash = await hashNewPassword(details.password);
  return actUnderLogLock(db, actor, async (transaction) => {
    if (await findAccount(transaction, { email }))
      throw invalidField("email", "An account with this email address exists already.");
    const { role, user: userId } = details;
    if (userId) await requireLinkable(transaction, userId);
    const account = await insertAccount(transaction, { email, name, role, passwordHash, userId });
    await logAccount(transaction, actor, "account.create", undefined, account);
    return profileOf(account);
  });
}

export async function requireAnAdministrator(transaction: Transaction): Promise<void> {
  if (!(await hasAnAdministrator(transaction)))
    throw new Refusal("invalid", "This is the last administrator. Make another one first.");
}

/** Changes or deletes an account, and never the last administrator's rights. The edit gives what is left of it. */
export function editAccount(
  db: Database,
  actor: Actor,
  action: string,
  id: string,
  edit: (transaction: Transaction, before: Account) => Promise<Account | void>,
): Promise<void> {
  return actUrgently(db, actor, async (transaction) => {
    const before = await findAccount(transaction, { id });
    if (!before) throw new Refusal("not_found", "There is no such account.");
    // The last one may have been shut out with their user, and that must not block every other change.
    const wasAdministrator = before.role === "administrator" && !(await isShutOut(transaction, before));
    const after = (await edit(transaction, before)) ?? undefined;
    if (wasAdministrator) await requireAnAdministrator(transaction);
    await logAccount(transaction, actor, action, before, after);
  });
}

/** Signs the account out everywhere, except in the browser that is named. */
export async function setPassword(
  db: Database,
  actor: Actor,
  id: string,
  password: string,
  { keptSignIn, recoveryEndsAt }: { keptSignIn?: string; recoveryEndsAt?: Date },
): Promise<void> {
  const passwordHash = await hashNewPassword(password);
  await editAccount(db, actor, "account.password", id, async (transaction) => {
    await removeSignInsOf(transaction, id, keptSignIn);
    return writeAccount(transaction, id, { passwordHash, recoveryEndsAt });
  });
}

/** Gives whether the administrator had been shut out with their user, and is let back in by losing that link. */
export async function freeFromUser(db: Database, actor: Actor, account: Account): Promise<boolean> {
  const isHeldByUser = account.hasLostUser || (!account.disabled && (await isShutOut(db, account)));
  if (account.role !== "administrator" || !isHeldByUser) return false;
  await editAccount(db, actor, "account.update", account.id, (transaction) =>
    writeAccount(transaction, account.id, { userId: null, disabled: false, hasLostUser: false }),
  );
  return true;
}

/** True until there is an account other than a member's. It is asked before anyone can be signed in. */
export async function needsSetUp({ db }: Store): Promise<boolean> {
  return !(await hasStaffAccounts(db));
}
