import { isShutOut, type Account } from "./accounts";
import type { Transaction } from "./database";

// Signed-in browsers, and the counts of attempts that throttle them.

/** Also clears away those that have expired. */
export async function insertSignIn(db: Transaction, id: string, accountId: string, expiresAt: Date): Promise<void> {
  await db.signIn.deleteMany({ where: { expiresAt: { lt: new Date() } } });
  await db.signIn.create({ data: { id, accountId, expiresAt } });
}

/** Undefined once the sign-in has ended or expired, or its account is shut out. */
export async function findSignedInAccount(db: Transaction, signInId: string): Promise<Account | undefined> {
  const found = await db.signIn.findUnique({ where: { id: signInId }, include: { account: true } });
  if (!found || found.expiresAt <= new Date()) return undefined;
  return (await isShutOut(db, found.account)) ? undefined : found.account;
}

export async function removeSignIn(db: Transaction, id: string): Promise<void> {
  await db.signIn.deleteMany({ where: { id } });
}

export async function removeSignInsOf(db: Transaction, accountId: string, keptId?: string): Promise<void> {
  await db.signIn.deleteMany({ where: { accountId, id: { not: keptId } } });
}

/** The one count that is not just dropped when it lapses: `takeLapsedTally` hands it over, to be logged. */
export const TALLY_KEY = "refusals without an entry";

export async function removeLapsedAttempts(db: Transaction): Promise<void> {
  await db.signInThrottle.deleteMany({ where: { resetsAt: { lte: new Date() }, key: { not: TALLY_KEY } } });
}

/** Of several who ask at once, only one gets it. */
export async function takeLapsedTally(db: Transaction): Promise<{ attempts: number; resetsAt: Date } | undefined> {
  const tally = await db.signInThrottle.findFirst({ where: { key: TALLY_KEY, resetsAt: { lte: new Date() } } });
  if (!tally) return undefined;
  const { count } = await db.signInThrottle.deleteMany({ where: { key: TALLY_KEY, resetsAt: tally.resetsAt } });
  return count > 0 ? tally : undefined;
}

/** A key that has no count, or a lapsed one, is left out. */
export async function readAttempts(db: Transaction, keys: string[]): Promise<Map<string, number>> {
  const rows = await db.signInThrottle.findMany({ where: { key: { in: keys }, resetsAt: { gt: new Date() } } });
  return new Map(rows.map(({ key, attempts }) => [key, attempts]));
}

export function countThrottleRows(db: Transaction): Promise<number> {
  return db.signInThrottle.count();
}

/** Gives how many there have been under this key, with this one. */
export async function countAttempt(db: Transaction, key: string, resetsAt: Date): Promise<number> {
  const { attempts } = await db.signInThrottle.upsert({
    where: { key },
    create: { key, attempts: 1, resetsAt },
    update: { attempts: { increment: 1 } },
  });
  return attempts;
}

export async function uncountAttempt(db: Transaction, keys: string[]): Promise<void> {
  await db.signInThrottle.updateMany({ where: { key: { in: keys } }, data: { attempts: { decrement: 1 } } });
}

export async function removeAttempts(db: Transaction, key: string | { startsWith: string }): Promise<void> {
  await db.signInThrottle.deleteMany({ where: { key } });
}
