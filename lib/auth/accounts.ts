import { invalidField, Refusal } from "../base/refusal";
import { nfcWithin } from "../base/text/unicode";
import {
  findAccount,
  hasAccounts,
  hasAnAdministrator,
  insertAccount,
  writeAccount,
  type Account,
} from "../store/accounts";
import type { Database, Transaction } from "../store/database";
import { actUnderLogLock, actUrgently, appendToLog, loggedChange, type Actor } from "../store/log";
import { removeSignInsOf } from "../store/sign-ins";
import type { Store } from "../store/store";
import { LONGEST_NAME, readEmail } from "./emails";
import { inHashingTurn } from "./hashing-queue";
import { LONGEST_PASSWORD, SHORTEST_PASSWORD } from "./password-limits";
import { hashPassword } from "./passwords";
import type { ConsoleRole } from "./permissions";

/** An account without its secret. */
export type Profile = Pick<Account, "id" | "email" | "name" | "role" | "disabled">;

export function profileOf({ id, email, name, role, disabled }: Account): Profile {
  return { id, email, name, role, disabled };
}

function hashNewPassword(sent: string): Promise<string> {
  const password = nfcWithin(sent, LONGEST_PASSWORD);
  if (password.length > LONGEST_PASSWORD)
    throw invalidField("password", `A password may have ${LONGEST_PASSWORD} characters at most.`);
  if (password.length < SHORTEST_PASSWORD)
    throw invalidField("password", `A password needs at least ${SHORTEST_PASSWORD} characters.`);
  return inHashingTurn(() => hashPassword(password));
}

export async function logAccount(
  transaction: Transaction,
  actor: Actor,
  action: string,
  before: Account | undefined,
  after: Account | undefined,
  note?: string,
): Promise<void> {
  const email = after?.email ?? before?.email ?? "";
  const change = loggedChange("account", [email], before ? profileOf(before) : null, after ? profileOf(after) : null);
  await appendToLog(transaction, { actor, action, note, changes: [change] });
}

interface NewAccount {
  email: string;
  name?: string;
  role: ConsoleRole;
  password: string;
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
    const account = await insertAccount(transaction, { email, name, role: details.role, passwordHash });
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
  edit: (transaction: Transaction) => Promise<Account | void>,
): Promise<void> {
  return actUrgently(db, actor, async (transaction) => {
    const before = await findAccount(transaction, { id });
    if (!before) throw new Refusal("not_found", "There is no such account.");
    const after = (await edit(transaction)) ?? undefined;
    await requireAnAdministrator(transaction);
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

/** True until the first account exists. It is asked before anyone can be signed in. */
export async function needsSetUp({ db }: Store): Promise<boolean> {
  return !(await hasAccounts(db));
}
