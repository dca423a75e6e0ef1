import { setTimeout as sleep } from "node:timers/promises";
import { Repeater } from "../jobs/repeater";
import { sharedState } from "../jobs/shared-state";
import { Turns } from "../jobs/turns";
import { PATIENT, type Database, type Transaction } from "./database";

// Three advisory locks order all writes, across all servers.

/** Held while an entry is added to the log. */
const LOG_LOCK = 72707370;
/** Held through every commit but a withdrawal, and taken before the log's lock. */
const POLICY_LOCK = 72707371;
/** Never waited for: holding it marks a transaction as one that a long commit must give way to. */
const URGENCY_MARK = 72707372;

const WATCH_INTERVAL = 100;
const RETRY_INTERVAL = 5;

/** Writers queue here first, so that those who wait do not use up the connection pool. */
const newLanes = () => ({ log: new Turns(1), policy: new Turns(1), urgent: new Turns(3), large: new Turns(1) });

export function lanesOf(db: Database): ReturnType<typeof newLanes> {
  const all = sharedState("lanes", () => new WeakMap<Database, ReturnType<typeof newLanes>>());
  const lanes = all.get(db) ?? newLanes();
  all.set(db, lanes);
  return lanes;
}

type TransactionWork<Result> = (transaction: Transaction) => Promise<Result>;

function inLane<Result>(db: Database, lane: "log" | "policy" | "urgent", work: TransactionWork<Result>) {
  return lanesOf(db)[lane].take(() => db.$transaction(work, { ...PATIENT, isolationLevel: "ReadCommitted" }));
}

export async function lockLog(transaction: Transaction): Promise<void> {
  await transaction.$executeRaw`SELECT pg_advisory_xact_lock(${LOG_LOCK})`;
}

/** A transaction that may append to the log. */
export function withLogLock<Result>(db: Database, work: TransactionWork<Result>): Promise<Result> {
  return inLane(db, "log", async (transaction) => {
    await lockLog(transaction);
    return work(transaction);
  });
}

/** A transaction in which only withdrawals can change the policy under it. */
export function withPolicyLock<Result>(db: Database, work: TransactionWork<Result>): Promise<Result> {
  return inLane(db, "policy", async (transaction) => {
    await transaction.$executeRaw`SELECT pg_advisory_xact_lock(${POLICY_LOCK})`;
    return work(transaction);
  });
}

/** A short transaction that takes access away. A long commit that holds what it needs gives way to it. */
export function urgently<Result>(db: Database, work: TransactionWork<Result>): Promise<Result> {
  return inLane(db, "urgent", async (transaction) => {
    await transaction.$executeRaw`SELECT pg_advisory_xact_lock_shared(${URGENCY_MARK})`;
    return work(transaction);
  });
}

async function backendOf(transaction: Transaction): Promise<number> {
  const [own] = await transaction.$queryRaw<{ backend: number }[]>`SELECT pg_backend_pid() AS backend`;
  return own!.backend;
}

/** Whether an urgent transaction waits for this backend. If so, a statement of its own that is stuck is cancelled. */
async function isInTheWay(db: Transaction, backend: number): Promise<boolean> {
  const waiting = await db.$queryRaw<unknown[]>`
    SELECT CASE WHEN cardinality(pg_blocking_pids(${backend}::int)) > 0 THEN pg_cancel_backend(${backend}::int) END
    FROM pg_locks
    WHERE locktype = 'advisory' AND objid = ${URGENCY_MARK}::oid AND ${backend}::int = ANY(pg_blocking_pids(pid))
    LIMIT 1`;
  return waiting.length > 0;
}

/**
 * For a transaction that has written rows. In the lock's queue it could wait for someone who waits for one of them.
 * Gives false if an urgent transaction does: then only a rollback helps.
 */
export async function lockLogUnlessInTheWay(transaction: Transaction): Promise<boolean> {
  const backend = await backendOf(transaction);
  while (!(await isInTheWay(transaction, backend))) {
    const [tried] = await transaction.$queryRaw<{ isLocked: boolean }[]>`
      SELECT pg_try_advisory_xact_lock(${LOG_LOCK}) AS "isLocked"`;
    if (tried?.isLocked) return true;
    await sleep(RETRY_INTERVAL);
  }
  return false;
}

export const GAVE_WAY = Symbol("gave way");

/**
 * Does long work in a transaction, and signals it to stop once an urgent one waits for that transaction.
 * The caller must then roll back what is in the way.
 */
export async function givingWay<Result>(
  db: Database,
  transaction: Transaction,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result | typeof GAVE_WAY> {
  const backend = await backendOf(transaction);
  const wanted = new AbortController();
  const watching = new Repeater(WATCH_INTERVAL, async () => {
    // A database that is away fails the work too.
    if (!wanted.signal.aborted && (await isInTheWay(db, backend).catch(() => false))) wanted.abort();
  });
  try {
    return await work(wanted.signal).finally(() => watching.stop());
  } catch (error) {
    if (wanted.signal.aborted) return GAVE_WAY;
    throw error;
  }
}
