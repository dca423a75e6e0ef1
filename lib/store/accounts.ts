import { randomUUID } from "node:crypto";
import type { Transaction } from "./database";
import type { Account } from "./generated/client";

export type { Account };

type AccountKey = { id: string } | { email: string } | { oidcIdentity: string };
type AccountFields = Partial<Pick<Account, "role" | "disabled" | "passwordHash" | "oidcIdentity">>;

export async function findAccount(db: Transaction, where: AccountKey): Promise<Account | undefined> {
  return (await db.account.findUnique({ where })) ?? undefined;
}

export function readAccounts(db: Transaction): Promise<Account[]> {
  return db.account.findMany({ orderBy: { email: "asc" } });
}

export async function hasAccounts(db: Transaction): Promise<boolean> {
  return (await db.account.findFirst({ select: { id: true } })) !== null;
}

export async function hasAnAdministrator(db: Transaction): Promise<boolean> {
  return (await db.account.count({ where: { role: "administrator", disabled: false } })) > 0;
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

export async function removeAccount(db: Transaction, id: string): Promise<void> {
  await db.account.delete({ where: { id } });
}
