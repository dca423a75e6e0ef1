// A request's history is also the outbox for mail about it.
import type { Transaction } from "../database";
import type { RequestEvent } from "./records";

export function readDueMail(db: Transaction, now: number, take: number): Promise<RequestEvent[]> {
  return db.requestEvent.findMany({ where: { mailAt: { lte: new Date(now) } }, orderBy: { sequence: "asc" }, take });
}

/** Of several servers, only one gets it. If that one stops, it is due again at this time. */
export async function claimMail(db: Transaction, { sequence, mailAt }: RequestEvent, until: Date): Promise<boolean> {
  return (await db.requestEvent.updateMany({ where: { sequence, mailAt }, data: { mailAt: until } })).count > 0;
}

export async function noteMailed(db: Transaction, { sequence }: RequestEvent, address: string, until: Date) {
  await db.requestEvent.update({ where: { sequence }, data: { mailedTo: { push: address }, mailAt: until } });
}

/** With no time, nothing more is sent about it. */
export async function scheduleMail(db: Transaction, { sequence }: RequestEvent, mailAt: Date | null): Promise<void> {
  await db.requestEvent.update({ where: { sequence }, data: { mailAt } });
}

/** Gives how many were dropped. */
export async function dropMailBefore(db: Transaction, at: number): Promise<number> {
  const where = { mailAt: { not: null }, at: { lt: new Date(at) } };
  return (await db.requestEvent.updateMany({ where, data: { mailAt: null } })).count;
}
