// What a review keeps of each item and each role, as they were when it was frozen.
import type { Flag } from "../../analysis/reviews/flags";
import type { Period } from "../../policy/model";
import type { ItemRow, Review, ReviewRole } from "../../store/reviews/records";

export interface ItemFacts {
  role: string;
  user?: string;
  lender?: string;
  lenderName?: string;
  periods: Period[];
  /** In words. */
  rule?: string;
  holderCount?: number;
  firstHolders?: string[];
  granted?: { by: string; at: string; sequence: number; note?: string };
  lastUsedAt?: string;
  flags: Flag[];
}

export interface RoleFacts {
  description?: string;
  inherits: string[];
  permissions: string[];
}

export const factsOf = ({ facts }: ItemRow): ItemFacts => JSON.parse(facts);
export const factsOfRole = ({ facts }: ReviewRole): RoleFacts => JSON.parse(facts);

export const isDeleted = ({ userGoneIn, roleGoneIn }: ItemRow) => userGoneIn !== null || roleGoneIn !== null;

export const OUTCOMES = ["kept", "revoked", "still_held", "follow_up", "unreviewed"] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** Silence is never approval. */
export const plainOutcomeOf = ({ decision }: ItemRow): Outcome => (decision === "keep" ? "kept" : "unreviewed");

export function outcomeOf({ status }: Review, item: ItemRow): Outcome | null {
  return status === "completed" ? ((item.outcome as Outcome | null) ?? plainOutcomeOf(item)) : null;
}

/** One line of JSON for each item, which the hash of the population covers. */
export const populationLine = (
  id: string,
  basis: string,
  { role, user, lender }: Pick<ItemFacts, "role" | "user" | "lender">,
  holders: string[],
) => `${JSON.stringify([id, basis, role, user ?? null, lender ?? null, holders])}\n`;
