import type { Plan } from "../policy/changes";
import type { Policy } from "../policy/model";
import { fatesOf, type Fates } from "../policy/renames/fates";
import { alteredUsers } from "../policy/renames/same-users";

/** One revision, as those who follow it need it. Accounts, requests and reviews all name users and roles. */
export interface Followed {
  /** As it was before. */
  policy: Policy;
  plan: Plan;
  revision: number;
  /** The revision that it undoes. */
  undoes?: number;
  users: Fates;
  roles: Fates;
  /** By their new ids. */
  disabled: string[];
}

export function followedOf(policy: Policy, plan: Plan, revision: number): Followed {
  const disabled = [...alteredUsers(policy, plan)].flatMap(({ after }) => (after.disabled ? after.id : []));
  return {
    policy,
    plan,
    revision,
    disabled,
    users: fatesOf(policy, plan, "user"),
    roles: fatesOf(policy, plan, "staticRole"),
  };
}
