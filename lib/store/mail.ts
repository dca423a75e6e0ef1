// The outbox. A row names what a letter is about, and the letter is written when it is sent.
import { randomUUID } from "node:crypto";
import type { Transaction } from "./database";
import type { Mail } from "./generated/client";
import { insertRows } from "./tables/bulk";

export type { Mail };

export type MailTopic =
  | { kind: "request"; id: string; sequence: number }
  | { kind: "review"; id: string; reviewer: string; isReminder: boolean };

export const topicOf = ({ topic }: Mail): MailTopic => JSON.parse(topic);

/** Any process may queue mail, since it cannot know whether some server is set up to send it. */
export function queueMail(transaction: Transaction, topics: MailTopic[]): Promise<void> {
  const now = new Date();
  const rows = topics.map((topic) => ({
    id: randomUUID(),
    topic: JSON.stringify(topic),
    queuedAt: now,
    dueAt: now,
    sentTo: [],
  }));
  return insertRows(transaction, "Mail", rows);
}

export function readDueMail(db: Transaction, now: number, take: number): Promise<Mail[]> {
  return db.mail.findMany({ where: { dueAt: { lte: new Date(now) } }, orderBy: { dueAt: "asc" }, take });
}

/** Of several servers, only one gets it. If that one stops, it is due again at this time. */
export async function claimMail(db: Transaction, { id, dueAt }: Mail, until: Date): Promise<boolean> {
  return (await db.mail.updateMany({ where: { id, dueAt }, data: { dueAt: until } })).count > 0;
}

export async function postponeMail(db: Transaction, { id }: Mail, dueAt: Date, sentTo?: string): Promise<void> {
  await db.mail.updateMany({
    where: { id },
    data: { dueAt, sentTo: sentTo === undefined ? undefined : { push: sentTo } },
  });
}

export async function removeMail(db: Transaction, { id }: Mail): Promise<void> {
  await db.mail.deleteMany({ where: { id } });
}

export async function removeMailBefore(db: Transaction, at: number): Promise<void> {
  const where = { queuedAt: { lt: new Date(at) } };
  // It is asked often, and a database that only reads should not be asked to write for nothing.
  if (await db.mail.findFirst({ where })) await db.mail.deleteMany({ where });
}
