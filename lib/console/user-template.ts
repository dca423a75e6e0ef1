import type { UserEntry } from "../engine/directory";
import { periodContains } from "../engine/periods";
import type { AttributeValues, Membership } from "../policy/model";
import { roleParam } from "./simulator/query";

/** What a new user gets who is to be like another. */
export interface UserTemplate {
  attributes: AttributeValues;
  /** Each as "static:nurse". */
  roles: string[];
  /** The names of the roles that are left out. Copied, they would be for good. */
  temporary: string[];
}

export function templateOf({ user, memberships }: UserEntry, at: number): UserTemplate {
  const isForGood = ({ periods }: Membership) => periods.some((period) => !period.until && periodContains(period, at));
  const hasEnded = ({ periods }: Membership) => periods.every(({ until }) => until && Date.parse(until) <= at);
  return {
    attributes: user.attributes,
    roles: memberships.filter(isForGood).map(({ layer, role }) => roleParam({ layer, name: role })),
    temporary: memberships.filter((member) => !isForGood(member) && !hasEnded(member)).map(({ role }) => role),
  };
}
