import { diffPolicies, type Plan } from "../changes";
import type { Policy } from "../model";
import { settleChanges } from "../settle";
import type { Source } from "../syntax/source";
import { MergeNotices } from "./merge-notices";
import { withPeopleOf } from "./people";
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
  "The document's own users, objects, members and delegations were passed over, since the stored ones are kept.";

/** The document replaces the model alone. It takes the names of the directory's roles. */
export function replaceModel(stored: Policy, source: Data, groupRoles: readonly string[]) {
  const { model, hasPeople } = readModel(source, groupRoles);
  const { policy, notices } = withPeopleOf(stored, model);
  // A stored value that the new declarations refuse is an error here, and is never dropped.
  const changes = settleChanges(stored, diffPolicies(stored, policy));
  return { policy, plan: { changes, notices: hasPeople ? [PASSED_OVER, ...notices] : notices } };
}
