import { randomUUID } from "node:crypto";
import type { Transaction } from "./database";
import type { Account } from "./generated/client";
import { appendToLog, loggedChange, type Actor } from "./log";

export type { Account };

/** An account without its secret. */
export type Profile = Pick<Account, "id" | "email" | "name" | "role" | "disabled"> & { user?: string };

export function profileOf({ id, email, name, role, disabled, userId }: Account): Profile {
  return { id, email, name, role, disabled, user: userId ?? undefined };
}

type AccountKey = { id: string } | { email: string } | { oidcIdentity: string } | { userId: string };
type AccountFields = Partial<Omit<Account, "id" | "createdAt">>;

export async function findAccount(db: Transaction, where: AccountKey): Promise<Account | undefined> {
  return (await db.account.findUnique({ where })) ?? undefined;
}

export function readAccounts(db: Transaction): Promise<Account[]> {
  return db.account.findMany({ orderBy: { email: "asc" } });
}

export async function hasStaffAccounts(db: Transaction): Promise<boolean> {
  return (await db.account.findFirst({ where: { role: { not: "member" } }, select: { id: true } })) !== null;
}

export async function isUserEnabled(db: Transaction, id: string): Promise<boolean | undefined> {
  const user = await db.user.findUnique({ where: { id }, select: { disabled: true } });
  return user ? !user.disabled : undefined;
}

/** Whether it is disabled, or its user is. */
export async function isShutOut(db: Transaction, { disabled, userId }: Account): Promise<boolean> {
  return disabled || (userId !== null && !(await isUserEnabled(db, userId)));
}

/** Those who are not shut out. */
export async function readAdministrators(db: Transaction): Promise<Account[]> {
  const accounts = await db.account.findMany({ where: { role: "administrator", disabled: false } });
  const linked = accounts.flatMap(({ userId }) => userId ?? []);
  const enabled = linked.length === 0 ? [] : await db.user.findMany({ where: { id: { in: linked }, disabled: false } });
  return accounts.filter(({ userId }) => userId === null || enabled.some(({ id }) => id === userId));
}

export async function hasAnAdministrator(db: Transaction, besidesId?: string): Promise<boolean> {
  return (await readAdministrators(db)).some(({ id }) => id !== besidesId);
}

/** Whether an account has this address, or had it before it was renamed. */
export async function isEmailUsed(db: Transaction, email: string, besidesId?: string): Promise<boolean> {
  const where = { id: { not: besidesId }, OR: [{ email }, { formerEmails: { has: email } }] };
  return (await db.account.count({ where })) > 0;
}

export function insertAccount(
  db: Transaction,
  fields: Pick<Account, "email" | "name" | "role"> & AccountFields,
): Promise<Account> {
  return db.account.create({ data: { id: randomUUID(), disabled: false, createdAt: new Date(), ...fields } });
}

export function writeAccount(db: Transaction, id: string, fields: AccountFields): Promise<Account> {
  return db.account.update({ where: { id }, data: fields });
}

/** Drafts know people by their address, so those follow. */
export async function renameAccount(db: Transaction, account: Account, email: string): Promise<void> {
  const former = account.email;
  const formerEmails = [...account.formerEmails.filter((earlier) => earlier !== email), former];
  await writeAccount(db, account.id, { email, formerEmails });
  await db.draft.updateMany({ where: { author: former }, data: { author: email } });
  const edited = await db.draft.findMany({ where: { editors: { has: former } }, select: { id: true, editors: true } });
  for (const draft of edited) {
    const editors = draft.editors.map((editor) => (editor === former ? email : editor));
    // An edit that has come in between keeps its own list.
    await db.draft.updateMany({ where: { id: draft.id, editors: { equals: draft.editors } }, data: { editors } });
  }
}

export async function removeAccount(db: Transaction, id: string): Promise<void> {
  await db.account.delete({ where: { id } });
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
