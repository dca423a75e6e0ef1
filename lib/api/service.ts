import type { ApiKeys } from "../auth/keys";
import type { Service } from "../operations/kit/operation";
import type { DecisionRecorder } from "../store/decision-recorder";
import type { Store } from "../store/store";

interface Served {
  readonly publicUrl: string | undefined;
  reportFault(error: unknown): void;
}

/** What a running server gives the management API. */
export type ManagementService = Service & Served;

/** What it gives the decision API. */
export interface DecisionService extends Served {
  readonly store: Store;
  readonly keys: ApiKeys;
  readonly recorder: DecisionRecorder;
  /** How many decisions there have been, by the reason for a denial, or "allowed". */
  readonly outcomes: Record<string, number>;
  canDecide(): boolean;
}
