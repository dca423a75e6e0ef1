import { Refusal } from "../base/refusal";
import { searchTimedOut } from "../base/timed-out";
import { Turns } from "../jobs/turns";
import type { Database } from "./database";
import { cancelledBy } from "./pool";
import { currentRequest, type RequestScope } from "./request-scope";

// Of the pool's ten connections. The rest stay free for sign-ins and writes.
const REQUESTS_AT_ONCE = 4;
const SHARED_AT_ONCE = 1;

/** Not findUnique, which is quick, and which Prisma merges with those of other requests. */
const SEARCHING = ["findMany", "findFirst", "count", "aggregate", "groupBy", "$queryRaw", "$queryRawUnsafe"];

/** Next keeps an error of this name out of the log. */
const clientLeft = () => Object.assign(new Refusal("cancelled", "The client has left."), { name: "AbortError" });

async function searchFor<Result>(
  request: RequestScope,
  { turns, seconds }: { turns: Turns; seconds: number },
  search: () => PromiseLike<Result>,
): Promise<Result> {
  if (request.signal.aborted) throw clientLeft();
  const stop = new AbortController();
  const onLeaving = () => stop.abort(clientLeft());
  request.signal.addEventListener("abort", onLeaving);
  const timer = setTimeout(() => {
    request.hasDatabaseTrouble = true;
    stop.abort(searchTimedOut(seconds));
  }, seconds * 1000);
  try {
    return await turns.take(() => cancelledBy(stop.signal, search), stop.signal);
  } catch (error) {
    throw stop.signal.aborted ? stop.signal.reason : error;
  } finally {
    clearTimeout(timer);
    request.signal.removeEventListener("abort", onLeaving);
  }
}

/** The same database, for reads that may be slow. See Store.searches. */
export function searchesOf(db: Database, seconds: number): Database {
  const limits = { turns: new Turns(REQUESTS_AT_ONCE), seconds };
  const sharedTurns = new Turns(SHARED_AT_ONCE);
  const extended = db.$extends({
    query: {
      $allOperations({ operation, args, query }) {
        const search = async () => query(args);
        if (!SEARCHING.includes(operation)) return search();
        const request = currentRequest();
        return request ? searchFor(request, limits, search) : sharedTurns.take(search);
      },
    },
  });
  // It lacks only $on, which nothing uses.
  return extended as unknown as Database;
}
