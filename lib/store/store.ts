import type { Database } from "./database";
import type { LivePolicy } from "./live-policy";
import type { Sessions } from "./sessions";

export interface Store {
  readonly db: Database;
  /**
   * The same database, for reads that may be slow and that no transaction is part of. Only a few run at once.
   * Those of a request have a time limit, and are cancelled if its client leaves.
   */
  readonly searches: Database;
  readonly live: LivePolicy;
  readonly sessions: Sessions;
}
