import { randomUUID } from "node:crypto";
import type { Transaction } from "./database";
import type { Webhook } from "./generated/client";

export type { Webhook };

export async function findWebhook(db: Transaction, id: string): Promise<Webhook | undefined> {
  return (await db.webhook.findUnique({ where: { id } })) ?? undefined;
}

/** Oldest first. */
export function readWebhooks(db: Transaction): Promise<Webhook[]> {
  return db.webhook.findMany({ orderBy: [{ createdAt: "asc" }, { id: "asc" }] });
}

export function insertWebhook(
  db: Transaction,
  fields: Pick<Webhook, "name" | "url" | "events" | "secret" | "cursor">,
): Promise<Webhook> {
  return db.webhook.create({ data: { id: randomUUID(), createdAt: new Date(), ...fields } });
}

type Revisable = "name" | "url" | "events" | "paused" | "secret" | "formerSecret" | "formerSecretUntil";

/** It ends any attempt under way, and any wait for the next one: what was changed may be what was wrong. */
export function reviseWebhook(
  db: Transaction,
  id: string,
  fields: Partial<Pick<Webhook, Revisable>>,
): Promise<Webhook> {
  return db.webhook.update({ where: { id }, data: { ...fields, version: { increment: 1 }, nextAttemptAt: null } });
}

export async function endWait(db: Transaction, id: string): Promise<void> {
  await db.webhook.updateMany({ where: { id }, data: { nextAttemptAt: null } });
}

export const NOT_FAILING = { failures: 0, failingSince: null, failure: null, nextAttemptAt: null };

/** Gives false unless this entry is the one that it is failing to deliver. */
export async function passOverFailingEntry(db: Transaction, id: string, sequence: number): Promise<boolean> {
  const { count } = await db.webhook.updateMany({
    where: { id, cursor: sequence - 1, failures: { gt: 0 } },
    data: { ...NOT_FAILING, cursor: sequence, version: { increment: 1 } },
  });
  return count > 0;
}

export async function removeWebhook(db: Transaction, id: string): Promise<void> {
  await db.webhook.delete({ where: { id } });
}
