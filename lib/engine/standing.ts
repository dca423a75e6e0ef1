import type { RoleNode } from "./nodes";
import type { Span } from "./periods";
import type { Breach, Resolution } from "./resolve";

/** All that follows from one set of roots. Users with the same roots share it. */
export interface Holding {
  /** Step 3a. */
  held: Resolution;
  /** Step 3b for an implicit session. */
  implicit: Resolution;
  /** The dynamic roles that an `under` constraint bars. */
  barred: ReadonlyMap<RoleNode, Breach>;
  /** Step 3b for the choices of roles seen so far. */
  chosen: Map<string, Resolution> | undefined;
}

/** A user's holding, and the stretch of time in which no assignment or delegation starts or ends. */
export interface Standing extends Span {
  holding: Holding;
}
