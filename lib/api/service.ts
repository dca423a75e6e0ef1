import type { ApiKeys } from "../auth/keys";
import type { Documents } from "../jobs/documents";
import type { DecisionLog } from "../store/decision-log";
import type { Store } from "../store/store";

/** What a running server gives its handlers. */
export interface Service {
  readonly store: Store;
  readonly decisions: DecisionLog;
  readonly keys: ApiKeys;
  readonly documents: Documents;
  readonly publicUrl: string | undefined;
  /** How many decisions there have been, by the reason for a denial, or "allowed". */
  readonly outcomes: Record<string, number>;
  canDecide(): boolean;
  reportFault(error: unknown): void;
}
