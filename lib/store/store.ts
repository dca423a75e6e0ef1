import type { Database } from "./database";
import type { LivePolicy } from "./live-policy";
import type { Sessions } from "./sessions";

export interface Store {
  readonly db: Database;
  readonly live: LivePolicy;
  readonly sessions: Sessions;
}
