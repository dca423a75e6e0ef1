import type { Permission } from "../../policy/model";
import type { TermsPeriod } from "../access/terms";

export const EFFECTS = ["gained", "lost", "changed"] as const;
export type Effect = (typeof EFFECTS)[number];

export const MOST_OBJECTS_LISTED = 20;

/** How many stored objects, and the first few of their ids. */
export interface SomeObjects {
  count: number;
  ids: string[];
}

/** How one permission differs for a user. */
export interface AccessChange extends Permission {
  effect: Effect;
  /** Set where it differs in this way only from a later instant. */
  from?: string;
  /** The conditions in words, with their dates, where there is access. */
  before?: string;
  after?: string;
  /** The same as structure, for screens. Absent where there are no conditions but dates. */
  termsBefore?: TermsPeriod[];
  termsAfter?: TermsPeriod[];
  /** What differs that the conditions do not show. */
  note?: string;
  /** All that differs is which chosen roles give the access. */
  sessionsOnly?: true;
  /** It is `sessionsOnly`, sessions are optional, and no session constraint is involved. Screens fold these. */
  isMinor?: true;
  /** Given where an object role's rule decides which objects are reached. */
  objectsGained?: SomeObjects;
  objectsLost?: SomeObjects;
}

export const LISTS = [...EFFECTS, "later"] as const;
export type List = (typeof LISTS)[number];

export const listOf = ({ effect, from }: AccessChange): List => (from === undefined ? effect : "later");
