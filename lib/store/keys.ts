import { randomUUID } from "node:crypto";
import type { Transaction } from "./database";
import type { ApiKey } from "./generated/client";

export type { ApiKey };

export async function findKey(db: Transaction, id: string): Promise<ApiKey | undefined> {
  return (await db.apiKey.findUnique({ where: { id } })) ?? undefined;
}

/** Newest first, and without their hashes. */
export function readKeys(db: Transaction): Promise<Omit<ApiKey, "hash">[]> {
  return db.apiKey.findMany({ omit: { hash: true }, orderBy: [{ createdAt: "desc" }, { id: "asc" }] });
}

export function readUnrevokedKeys(db: Transaction): Promise<ApiKey[]> {
  return db.apiKey.findMany({ where: { revokedAt: null } });
}

export function insertKey(
  db: Transaction,
  fields: Pick<ApiKey, "name" | "hash" | "prefix" | "scopes" | "expiresAt">,
): Promise<ApiKey> {
  return db.apiKey.create({ data: { id: randomUUID(), createdAt: new Date(), ...fields } });
}

export function markKeyRevoked(db: Transaction, id: string): Promise<ApiKey> {
  return db.apiKey.update({ where: { id }, data: { revokedAt: new Date() } });
}

export async function markKeysUsed(db: Transaction, ids: string[]): Promise<void> {
  await db.apiKey.updateMany({ where: { id: { in: ids } }, data: { lastUsedAt: new Date() } });
}
