import type { DecisionLog } from "../store/decision-log";
import type { Store } from "../store/store";

/** What a running server gives its handlers. */
export interface Service {
  readonly store: Store;
  readonly decisions: DecisionLog;
  /** FA_RBAC_API_KEY. Without it, no key works. */
  readonly apiKey: string | undefined;
  canDecide(): boolean;
  reportFault(error: unknown): void;
}
