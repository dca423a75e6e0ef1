import type { Service } from "../operations/kit/operation";

/** What a running server gives the APIs. */
export interface ApiService extends Service {
  readonly publicUrl: string | undefined;
  /** How many decisions there have been, by the reason for a denial, or "allowed". */
  readonly outcomes: Record<string, number>;
  canDecide(): boolean;
  reportFault(error: unknown): void;
}
