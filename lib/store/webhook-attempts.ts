import { containing, PATIENT, type Database, type RowRange, type Transaction } from "./database";
import type { Prisma, WebhookAttempt } from "./generated/client";

export type Attempt = Omit<WebhookAttempt, "webhookId" | "number">;

const MOST_ATTEMPTS_KEPT = 500;

/** Call it in a transaction. The oldest one makes way, and a webhook that has been deleted gets none. */
export async function appendAttempt(transaction: Transaction, webhookId: string, attempt: Attempt): Promise<void> {
  const [counted] = await transaction.webhook.updateManyAndReturn({
    where: { id: webhookId },
    data: { attemptCount: { increment: 1 } },
    select: { attemptCount: true },
  });
  if (!counted) return;
  const number = counted.attemptCount;
  await transaction.webhookAttempt.createMany({ data: { webhookId, number, ...attempt } });
  await transaction.webhookAttempt.deleteMany({ where: { webhookId, number: number - MOST_ATTEMPTS_KEPT } });
}

export const recordTest = (db: Database, webhookId: string, attempt: Attempt) =>
  db.$transaction((transaction) => appendAttempt(transaction, webhookId, attempt), PATIENT);

export interface AttemptFilter {
  webhookId: string;
  delivered?: boolean;
  search?: string;
}

function attemptsWhere({ webhookId, delivered, search }: AttemptFilter): Prisma.WebhookAttemptWhereInput {
  const OR = search ? [{ type: containing(search) }, { outcome: containing(search) }] : undefined;
  return { webhookId, delivered, OR };
}

export function countAttempts(db: Transaction, filter: AttemptFilter): Promise<number> {
  return db.webhookAttempt.count({ where: attemptsWhere(filter) });
}

/** Newest first. */
export function readAttempts(db: Transaction, filter: AttemptFilter, { after, skip, take }: RowRange<number>) {
  const where = { ...attemptsWhere(filter), number: { lt: after } };
  return db.webhookAttempt.findMany({ where, omit: { webhookId: true }, orderBy: { number: "desc" }, skip, take });
}
