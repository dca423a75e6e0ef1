import { AsyncLocalStorage } from "node:async_hooks";
import pg from "pg";
import { isDatabaseAway } from "./absence";
import { requestCancel } from "./backend-key";
import { poolSettings } from "./connect";
import { currentRequest } from "./request-scope";

const CONNECTIONS = 10;
/** A request to cancel is lost if it arrives before its query does, so it is repeated. */
const CANCEL_INTERVAL = 250;
const MOST_CANCELS = 20;

// Prisma has no way to cancel a query, so the signal goes round it, to the pool.
const signals = new AsyncLocalStorage<AbortSignal>();

/** The lone queries of this work are cancelled in PostgreSQL once the signal is aborted. Transactions never are. */
export function cancelledBy<Result>(signal: AbortSignal, work: () => PromiseLike<Result>): Promise<Result> {
  // Prisma starts a query only when it is awaited.
  return signals.run(signal, async () => await work());
}

/** Gives the way to stop asking. */
function keepCancelling(client: pg.Client): () => void {
  let cancels = 0;
  const timer = setInterval(() => {
    if (++cancels < MOST_CANCELS) requestCancel(client);
    else client.connection.stream.destroy();
  }, CANCEL_INTERVAL);
  requestCancel(client);
  return () => clearInterval(timer);
}

async function queryUntilAborted(pool: pg.Pool, query: pg.QueryConfig, signal: AbortSignal): Promise<pg.QueryResult> {
  const client = await pool.connect();
  let stopCancelling: (() => void) | undefined;
  const cancel = () => (stopCancelling = keepCancelling(client as pg.PoolClient & pg.Client));
  // A broken connection also fails the query.
  const ignore = () => undefined;
  client.on("error", ignore);
  signal.addEventListener("abort", cancel, { once: true });
  let hasFailed = false;
  try {
    signal.throwIfAborted();
    return await client.query(query);
  } catch (error) {
    hasFailed = true;
    throw error;
  } finally {
    signal.removeEventListener("abort", cancel);
    stopCancelling?.();
    client.off("error", ignore);
    // A request to cancel may still be on its way, and must not meet the next query. So this connection is closed.
    client.release(hasFailed || signal.aborted);
  }
}

function noteAbsence(error: unknown): never {
  const request = currentRequest();
  if (request && isDatabaseAway(error)) request.hasDatabaseTrouble = true;
  throw error;
}

/** The pool for Prisma, which sends each lone query as one object and awaits it. */
export function openPool(url: string): pg.Pool {
  const pool = new pg.Pool({ ...poolSettings(url), max: CONNECTIONS });
  const plainQuery = pool.query.bind(pool);
  function query(config: pg.QueryConfig): Promise<pg.QueryResult> {
    const signal = signals.getStore();
    return (signal ? queryUntilAborted(pool, config, signal) : plainQuery(config)).catch(noteAbsence);
  }
  return Object.assign(pool, { query });
}
