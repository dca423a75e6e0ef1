import { randomUUID } from "node:crypto";
import { Refusal } from "../base/refusal";
import { isStorable } from "../base/text/unicode";
import type { Database, Transaction } from "../store/database";
import type { Account } from "../store/generated/client";
import { appendToLog, loggedChange, withLogLock, type Actor } from "../store/log";
import { hashPassword } from "./passwords";
import { can, SHORTEST_PASSWORD, type ConsoleRole, type Right } from "./rights";

/** An account without its secret. */
export type Profile = Pick<Account, "id" | "email" | "name" | "role" | "disabled">;

export const profileOf = ({ id, email, name, role, disabled }: Account): Profile => ({
  id,
  email,
  name,
  role,
  disabled,
});

export const normalEmail = (email: string) => email.trim().normalize("NFC").toLowerCase();

const LONGEST_PASSWORD = 1024;

const invalid = (field: string, message: string) => new Refusal("invalid", message, { field });

function checkPassword(password: string): void {
  if (password.length < SHORTEST_PASSWORD)
    throw invalid("password", `A password needs at least ${SHORTEST_PASSWORD} characters.`);
  if (password.length > LONGEST_PASSWORD)
    throw invalid("password", `A password may have ${LONGEST_PASSWORD} characters at most.`);
}

export const isEmail = (email: string) => email.length <= 254 && /^[^\s@]+@[^\s@]+$/.test(email) && isStorable(email);

export function actorOf(account: Profile, right: Right = "change"): Actor {
  return {
    label: account.email,
    async confirm(transaction) {
      const now = await transaction.account.findUnique({ where: { id: account.id } });
      if (!now || now.disabled || !can(now.role, right))
        throw new Refusal("forbidden", "Your account may not do this.");
    },
  };
}

export interface NewAccount {
  email: string;
  name: string;
  role: ConsoleRole;
  password: string;
}

export function logAccount(
  transaction: Transaction,
  actor: Actor,
  action: string,
  before: Account | null,
  after: Account | null,
) {
  const change = loggedChange(
    "account",
    [(after ?? before)!.email],
    before && profileOf(before),
    after && profileOf(after),
  );
  return appendToLog(transaction, { actor, action, changes: [change] });
}

export async function createAccount(db: Database, actor: Actor, details: NewAccount): Promise<Profile> {
  const email = normalEmail(details.email);
  const name = details.name.trim() || email;
  if (!isEmail(email)) throw invalid("email", "Enter an email address, such as name@example.org.");
  if (name.length > 254 || !isStorable(name)) throw invalid("name", "Enter a name of 254 characters at most.");
  checkPassword(details.password);
  const passwordHash = await hashPassword(details.password);
  return withLogLock(db, async (transaction) => {
    await actor.confirm?.(transaction);
    if (await transaction.account.findUnique({ where: { email } }))
      throw invalid("email", "An account with this email address exists already.");
    const data = {
      id: randomUUID(),
      email,
      name,
      role: details.role,
      disabled: false,
      passwordHash,
      oidcIdentity: null,
      createdAt: new Date(),
    };
    await logAccount(transaction, actor, "account.create", null, await transaction.account.create({ data }));
    return profileOf(data);
  });
}

export async function hasAccounts(db: Transaction): Promise<boolean> {
  return (await db.account.findFirst({ select: { id: true } })) !== null;
}

/** Works once: only while there is no account at all. */
export function createFirstAdministrator(db: Database, details: Omit<NewAccount, "role">): Promise<Profile> {
  const confirm = async (transaction: Transaction) => {
    if (await hasAccounts(transaction)) throw new Refusal("forbidden", "Set-up is already done. Sign in instead.");
  };
  return createAccount(db, { label: "set-up", confirm }, { ...details, role: "administrator" });
}

export async function requireAnAdministrator(transaction: Transaction): Promise<void> {
  if ((await transaction.account.count({ where: { role: "administrator", disabled: false } })) === 0) {
    throw new Refusal("invalid", "This is the last administrator. Make another one first.");
  }
}

/** Changes or deletes an account, and never the last administrator's rights. */
function editAccount(
  db: Database,
  actor: Actor,
  action: string,
  id: string,
  edit: (transaction: Transaction) => Promise<Account | null>,
) {
  return withLogLock(db, async (transaction) => {
    await actor.confirm?.(transaction);
    const before = await transaction.account.findUnique({ where: { id } });
    if (!before) throw new Refusal("not_found", "There is no such account.");
    const after = await edit(transaction);
    await requireAnAdministrator(transaction);
    await logAccount(transaction, actor, action, before, after);
  });
}

export function updateAccount(
  db: Database,
  actor: Actor,
  id: string,
  { role, disabled }: Partial<Pick<Profile, "role" | "disabled">>,
) {
  return editAccount(db, actor, "account.update", id, async (transaction) => {
    if (disabled) await transaction.signIn.deleteMany({ where: { accountId: id } });
    return transaction.account.update({ where: { id }, data: { role, disabled } });
  });
}

export function deleteAccount(db: Database, actor: Actor, id: string) {
  return editAccount(db, actor, "account.delete", id, (transaction) =>
    transaction.account.delete({ where: { id } }).then(() => null),
  );
}

/** Signs the account out everywhere, except in the browser that is named. */
export async function setPassword(db: Database, actor: Actor, id: string, password: string, keptSignIn = "") {
  checkPassword(password);
  const passwordHash = await hashPassword(password);
  return editAccount(db, actor, "account.password", id, async (transaction) => {
    await transaction.signIn.deleteMany({ where: { accountId: id, id: { not: keptSignIn } } });
    return transaction.account.update({ where: { id }, data: { passwordHash } });
  });
}
