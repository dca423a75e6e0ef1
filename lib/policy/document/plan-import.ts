import { quoteFew } from "../../base/text/phrases";
import { diffPolicies, type Plan } from "../changes";
import { rolesOf, type Policy } from "../model";
import { settleChanges } from "../settle";
import type { Source } from "../syntax/source";
import { MergeNotices } from "./merge-notices";
import { GROUP_PREFIX, withoutPeople, withPeopleOf } from "./people";
import { readModel, readPolicy, type Data } from "./read";

/** A merge changes only what its document states. Otherwise the document replaces the policy. */
export function importPlanner(source: Source, merge = false): (policy: Policy) => Plan {
  // A whole document needs nothing from the store, so its faults are found without holding up other writers.
  const whole = merge ? undefined : readPolicy(source);
  return (policy) => {
    const notices = new MergeNotices();
    const changes = diffPolicies(policy, whole ?? readPolicy(source, policy, notices));
    return { changes, notices: notices.inWords() };
  };
}

const PASSED_OVER =
  "The document's own users, objects, members, owners and delegations were passed over, since the stored ones are kept.";

/** A document goes stale when the directory renames a group, and what it said of that group then binds nobody. */
function onGroups(stored: Policy, model: Policy, groupRoles: readonly string[]): string[] {
  const ofModel = (policy: Policy) =>
    new Set(rolesOf(withoutPeople(policy, groupRoles), "static").map(({ name }) => name));
  const earlier = ofModel(stored);
  const stated = ofModel(model);
  const groups = new Set(groupRoles);
  const strays = [...stated].filter((name) => name.startsWith(GROUP_PREFIX) && !groups.has(name));
  const dropped = groupRoles.filter((name) => earlier.has(name) && !stated.has(name));
  const notices = [
    strays.length > 0 &&
      `The directory has no group for ${quoteFew(strays)}. If it renamed or deleted one, so must the document.`,
    dropped.length > 0 &&
      `The document no longer speaks of ${quoteFew(dropped)}, so nothing is granted or constrained through that.`,
  ];
  return notices.filter((notice) => notice !== false);
}

/** The document replaces the model alone. It takes the names of the directory's roles. */
export function replaceModel(stored: Policy, source: Data, groupRoles: readonly string[]) {
  const { model, hasPeople } = readModel(source, groupRoles);
  const { policy, notices } = withPeopleOf(stored, model);
  // A stored value that the new declarations refuse is an error here, and is never dropped.
  const changes = settleChanges(stored, diffPolicies(stored, policy));
  return {
    policy,
    plan: {
      changes,
      notices: [...(hasPeople ? [PASSED_OVER] : []), ...notices, ...onGroups(stored, model, groupRoles)],
    },
  };
}
