import { AsyncLocalStorage } from "node:async_hooks";

/** The request that the work at hand is being done for. */
export interface RequestScope {
  /** Aborted if the client leaves before its answer is complete. */
  readonly signal: AbortSignal;
  /** Set by the store when a query of this request timed out, or found the database away. */
  hasDatabaseTrouble?: boolean;
}

// The server enters the scope, and the console's bundle may leave it.
const SHARED = Symbol.for("fa-rbac.request-scope");
const shared = globalThis as { [SHARED]?: AsyncLocalStorage<RequestScope | undefined> };
const scopes = (shared[SHARED] ??= new AsyncLocalStorage());

export const currentRequest = () => scopes.getStore();

export function forRequest<Result>(scope: RequestScope, work: () => Result): Result {
  return scopes.run(scope, work);
}

/** For work whose result other requests share, and which must not end with the one that began it. */
export function apartFromRequest<Result>(work: () => Result): Result {
  return scopes.run(undefined, work);
}
