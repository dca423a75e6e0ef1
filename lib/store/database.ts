import { nfc, toStorable } from "../base/text/unicode";
import type { Prisma, PrismaClient } from "./generated/client";

// Types only: the console's bundle uses the server's client, and loads neither Prisma nor pg.
export type Database = PrismaClient;
export type Transaction = Prisma.TransactionClient;

/** Which rows of a list to read: from past a key, or after skipping some. */
export interface RowRange<Key> {
  after?: Key;
  skip?: number;
  take: number;
}

/** For a query that lists the keys of its rows. PostgreSQL takes only so many parameters. */
export const KEYS_A_QUERY = 5000;

/** Importing a large policy is one transaction. */
export const PATIENT = { maxWait: 30_000, timeout: 30 * 60_000 };

export const CHANNELS = { policy: "fa_rbac_policy", session: "fa_rbac_session" } as const;

export async function notify(transaction: Transaction, channel: keyof typeof CHANNELS, payload: string): Promise<void> {
  await transaction.$executeRaw`SELECT pg_notify(${CHANNELS[channel]}, ${payload})`;
}

/** Reads that all see the database at one moment. */
export function atOneMoment<Result>(
  db: Database,
  read: (transaction: Transaction) => Promise<Result>,
): Promise<Result> {
  return db.$transaction(read, { ...PATIENT, isolationLevel: "RepeatableRead" });
}

/** A filter for someone's search text, in which % and _ are plain characters. */
export function containing(text: string) {
  return { contains: toStorable(nfc(text)).replace(/[\\%_]/g, "\\$&"), mode: "insensitive" } as const;
}
