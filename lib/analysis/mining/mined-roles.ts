import type { Permission } from "../../policy/model";

// Plain data, which the console sends to the browser. Users and permissions are numbers: places in the lists of a Mining.

/** A rule that almost picks out a role's holders. */
export interface NearMiss {
  rule: string;
  /** They hold the role, though the rule does not pick them: often access that nobody should have. */
  unexpected: number[];
  /** The rule picks them, and they lack the role. */
  lacking: number[];
}

export interface MinedRole {
  name: string;
  description?: string;
  /** All that it gives, itself or through a junior. */
  permissions: number[];
  /** All who have it, themselves or through a senior. */
  holders: number[];
  rule?: string;
  everyone?: boolean;
  /** The holders who need no assignment, thanks to `rule` or `everyone`. */
  matched: number[];
  nearMiss?: NearMiss;
}

export interface Mining {
  users: string[];
  permissions: Permission[];
  /** How many user-permission pairs the proposals give. */
  pairs: number;
  proposals: MinedRole[];
  /** No fewer roles can give those pairs. */
  lowerBound: number;
  /** The static roles whose place the proposals take. */
  replaced: string[];
  /** The static roles that stay as they are. */
  untouched: { name: string; reason?: string }[];
}
