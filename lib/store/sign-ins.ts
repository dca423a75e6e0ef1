import type { Account } from "./accounts";
import type { Transaction } from "./database";

// Signed-in browsers, and the counts of attempts that throttle them.

/** Also clears away those that have expired. */
export async function insertSignIn(db: Transaction, id: string, accountId: string, expiresAt: Date): Promise<void> {
  await db.signIn.deleteMany({ where: { expiresAt: { lt: new Date() } } });
  await db.signIn.create({ data: { id, accountId, expiresAt } });
}

/** Undefined once the sign-in has ended or expired. */
export async function findSignedInAccount(db: Transaction, signInId: string): Promise<Account | undefined> {
  const found = await db.signIn.findUnique({ where: { id: signInId }, include: { account: true } });
  return found && found.expiresAt > new Date() ? found.account : undefined;
}

export async function removeSignIn(db: Transaction, id: string): Promise<void> {
  await db.signIn.deleteMany({ where: { id } });
}

export async function removeSignInsOf(db: Transaction, accountId: string, keptId?: string): Promise<void> {
  await db.signIn.deleteMany({ where: { accountId, id: { not: keptId } } });
}

export async function removeLapsedAttempts(db: Transaction): Promise<void> {
  await db.signInThrottle.deleteMany({ where: { resetsAt: { lte: new Date() } } });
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
